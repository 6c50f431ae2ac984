using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Solvers.Searches;

namespace ExperimentGrid.Solvers.Conformance;

/// <summary>Tries all that a problem has on one instance, for the faults that would make results wrong.</summary>
internal sealed class ConformanceCheck(Problem problem, NamedInstance named)
{
    private const int RandomSolutions = 20;
    private const long RoundsTried = 5;
    private const double SecondsForACheck = 10;

    private readonly Instance _instance = named.Instance;
    private readonly SplitMix64 _random = SplitMix64.For("conformance");

    /// <param name="settings">Tried beside each search's defaults.</param>
    public List<Finding> Run(IEnumerable<(Solver Solver, Settings Settings)> settings)
    {
        var solutions =
            Try("solutions", "random ones pass the checker with the values that they claim", CheckSolutions);

        // Everything else would only fail in the same way.
        if (solutions.Verdict == Verdict.Fault)
            return [solutions];
        List<Finding> findings = [solutions, Try("checker", "it refuses damaged schedules", CheckChecker)];
        var neighbourhoods = problem.Parts.Neighbourhoods.Where(each => each.Value.WhyUnsupported(_instance) is null);
        foreach (var part in neighbourhoods.Where(each => !each.Value.OnlyForTabu))
        {
            findings.Add(
                Try($"neighbourhood {part.Name}", "fast values equal full evaluation", () => Walk(part.Value))
            );
        }

        var defaults =
            problem.Solvers.Where(each => !each.RunsCommands).Select(each => (each, each.Resolve(Settings.Empty)));
        foreach (var (solver, setting) in defaults.Concat(settings).Select(WithoutLimits).DistinctBy(Describe))
        {
            if (solver.WhyUnsupported(_instance, setting) is null)
            {
                findings.Add(
                    Try(
                        $"solver {solver.Name}",
                        "a seed always gives the same valid result",
                        () => Repeat(solver, setting)
                    )
                );
            }
        }
        return findings;
    }

    private static (Solver, Settings) WithoutLimits((Solver Solver, Settings Settings) each) =>
        (each.Solver, each.Settings.Without(Solver.Rounds).Without(Solver.Time).Without(SearchSolver.Stall));

    private static string Describe((Solver Solver, Settings Settings) each) => $"{each.Solver.Name} {each.Settings}";

    private Finding Try(string subject, string passed, Action check)
    {
        try
        {
            check();
            return new(subject, Verdict.Passed, passed);
        }
        catch (ConformanceException error)
        {
            return new(subject, error.Verdict, $"on {named.Name}, {error.Message}");
        }
        catch (Exception error)
        {
            var text = error is InvalidScheduleException ? error.Message : $"it {PluginFault.Describe(error)}";
            return new(subject, Verdict.Fault, $"on {named.Name}, {text}");
        }
    }

    private Solution RandomSolution() => _instance.CreateSolution(_random.Permutation(_instance.Jobs));

    private void CheckSolutions()
    {
        for (var count = 0; count < RandomSolutions; count++)
            SolutionCheck.RequireFeasible(RandomSolution());
    }

    // A problem may well allow a job to be left out or to take longer, so only the first of these is surely a fault.
    private void CheckChecker()
    {
        var good = SolutionCheck.RequireFeasible(RandomSolution());
        if (good.Length == 0)
            return;
        var index = good.Index().MaxBy(each => each.Item.End - each.Item.Start).Index;
        var longest = good[index];
        Operation[] others = [.. good[..index], .. good[(index + 1)..]];
        if (longest.End == longest.Start)
            return;
        RequireRefused([.. good, longest], "has an operation twice", Verdict.Fault);
        RequireRefused(others, "lacks an operation", Verdict.Doubtful);
        RequireRefused(
            [.. others, longest with { End = longest.End - 1 }],
            "cuts an operation short",
            Verdict.Doubtful
        );

        var lasting = Array.FindAll(good, each => each.End > each.Start);
        if (lasting.CountBy(each => each.Machine).Any(machine => machine.Value > 1))
        {
            RequireRefused(
                EachJobFromZero(good),
                "starts every job at 0 whether or not its machine is free",
                Verdict.Doubtful
            );
        }
    }

    private static Operation[] EachJobFromZero(Operation[] schedule)
    {
        var starts =
            schedule.GroupBy(each => each.Job).ToDictionary(job => job.Key, job => job.Min(each => each.Start));
        return Array.ConvertAll(schedule, each =>
            each with { Start = each.Start - starts[each.Job], End = each.End - starts[each.Job] }
        );
    }

    private void RequireRefused(Operation[] schedule, string damage, Verdict otherwise)
    {
        try
        {
            _instance.Check(schedule);
        }
        catch (InvalidScheduleException)
        {
            return;
        }
        throw new ConformanceException($"it accepts a schedule that {damage}", otherwise);
    }

    private void Walk(NeighbourhoodKind kind)
    {
        var clock = new SearchClock(CancellationToken.None);
        clock.Limit(SecondsForACheck);
        new NeighbourhoodCheck(kind.Create(RandomSolution()), _random, clock).Run();
    }

    // The second run is on the instance as a worker would read it.
    private void Repeat(Solver solver, Settings setting)
    {
        var prefix = setting.Any() ? $"with {setting}, " : "";
        var first = Solve(_instance);
        var second = Solve(Catalogue.FromJson(_instance.ToJson(), problem.Registry));
        if (!first.Schedule.AsSpan().SequenceEqual(second.Schedule))
        {
            throw new ConformanceException(
                $"{prefix}two runs under one seed give different schedules. Draw only from the context's Random, "
                    + "and keep nothing in static fields or in the instance"
            );
        }

        Incumbent Solve(Instance instance)
        {
            using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(SecondsForACheck));
            if (solver.Solve(new(instance, setting, 1, [RoundsTried], limit.Token)) is not [var result])
            {
                throw new ConformanceException(
                    $"{prefix}{RoundsTried} rounds take too long to check; add a smaller instance",
                    Verdict.Doubtful
                );
            }
            try
            {
                _instance.Verify(result.Schedule, result.Objective);
                return result;
            }
            catch (InvalidScheduleException error)
            {
                throw new ConformanceException($"{prefix}the result is invalid: {error.Message}");
            }
        }
    }
}
