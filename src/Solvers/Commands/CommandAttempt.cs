using System.Globalization;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Commands.Answers;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.Custom;

namespace ExperimentGrid.Solvers.Commands;

/// <summary>One try at a cell: runs the command, and makes a result of what it did.</summary>
internal sealed class CommandAttempt(SolveRequest request, ICommandHost host)
{
    private readonly CommandOptions _options = CommandOptions.Of(request.Settings);

    /// <summary>Puts the instance into a folder, and gives its path.</summary>
    public static string AddInstance(IAttemptFolder folder, Instance instance)
    {
        if (instance is CustomInstance { Files: { } files } custom)
            return folder.Add(custom.Name, files);
        var (name, content) = instance.AsFile();
        return folder.Add(name, content);
    }

    /// <summary>Null if it was cancelled.</summary>
    public Incumbent? Run()
    {
        if (RunProgram() is not { } run)
            return null;
        var result = Judge(run);
        return result is null || !UsedSpareCores(run) ? result : result.Warn(Advice.Cores);
    }

    private ProgramRun? RunProgram()
    {
        using var folder = host.OpenFolder(forChecker: false);
        var instance = AddInstance(folder, request.Instance);
        var budget = Checkpoints.Seconds(request.Instance, request.Settings, Solver.NoRoundLimit);
        string? answerFile = null;
        if (_options.UsesAnswerFile)
            answerFile = folder.PathFor(Template.Fill(_options.AnswerFile ?? "expgrid-answer", Value));
        var invocation = new Invocation(_options.Line.Fill(Value), _options.Variables(Value))
        {
            Venv = _options.Venv,
            Budget = budget,
            Anytime = _options.Anytime,
            AnswerFile = answerFile,
        };
        return folder.Run(invocation, request.Cancel);

        string Value(string key) =>
            key switch
            {
                "instance" => instance,
                "seed" => Numbers.Format(request.Seed),
                Solver.Time => budget.ToString("0.######", CultureInfo.InvariantCulture),
                _ => request.Settings.Find(key) ?? answerFile ?? "",
            };
    }

    private Incumbent? Judge(ProgramRun run)
    {
        var blank = new Incumbent(Solver.NoRoundLimit, 0, [], 0, run.Seconds) { Notes = run.Notes };
        if (_options.NoSolutionCodes.Contains(run.ExitCode))
            return blank.WithNoSolution();

        // Programs that are told to stop end with all sorts of codes.
        var endedWell = _options.SuccessCodes.Contains(run.ExitCode);
        if (!endedWell && !run.Notes.Stopped)
            throw BadExit(run);
        if (run.Notes.Stopped && run.EndedBySignal)
        {
            run.Output.DropUnfinishedLine();
            run.Errors.DropUnfinishedLine();
        }

        var source = new AnswerSource(run, _options);
        if (source.SaysNoSolution())
            return blank.WithNoSolution();
        var answers = source.Find(request.Instance.Problem.IsChecked);
        var isEmpty = _options.Checker is null ? answers.Chosen is null : source.IsBlank;
        if (isEmpty && run.Notes.Stopped && !source.LostItsStart)
        {
            var obeyed = endedWell || run.ExitCode - 128 is 2 or 9 or 15;
            return obeyed ? blank.WithNoSolution().Warn(Advice.StoppedWithoutAnswer) : throw BadExit(run);
        }
        if (isEmpty)
            throw source.Missing(request.Instance.Problem.IsChecked);
        if (_options.Checker is { } checker)
            return new AnswerCheck(checker, request, host).Judge(source, answers, blank);

        var result = AnswerReader.Read(request.Instance, answers.Chosen!, blank).Warn(answers.Doubt);
        return AnswerCurve.AddTo(result, request.Instance, answers.Series);
    }

    private SolverException BadExit(ProgramRun run)
    {
        var code = run.ExitCode;
        if (run.EndedBySignal)
            return new($"the program crashed, with signal {code - 128} (exit code {code}){run.ErrorTail}");
        var answered = new AnswerSource(run, _options).Find(request.Instance.Problem.IsChecked).Chosen is not null;
        var advice =
            answered || code == 0 ? Advice.ExitCode(_options.SuccessCodes, code)
            : run.ErrorTail.Contains("ModuleNotFoundError") ? Advice.MissingModule
            : "";
        return new($"the program ended with exit code {code}{advice}{run.ErrorTail}");
    }

    // The helper threads of a runtime take a little, and a short run is mostly its start.
    private bool UsedSpareCores(ProgramRun run) =>
        run.Seconds > 1 && run.Notes.ProcessorSeconds > run.Seconds * ((_options.Cores ?? 1) + 0.6);
}
