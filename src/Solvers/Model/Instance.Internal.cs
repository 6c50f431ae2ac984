using System.Buffers;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Plugins;

namespace ExperimentGrid.Solvers.Model;

// What the rest of the tool asks of an instance. Its JSON is its whole content: that is hashed, sent and stored.
public abstract partial class Instance
{
    internal const int MaxJobs = 1_000_000;
    internal const int MaxOperations = 5_000_000;
    internal const int MaxMachines = 10_000;

    private int? _jobs;
    private string? _hash;
    private string? _dataHash;
    private Objective? _objective;
    private Goal _goal;

    internal virtual Problem Problem =>
        Origin?.Problem ?? throw new InvalidOperationException("The instance has not been read by its problem yet.");

    /// <summary>Null unless a plug-in gave its problem or its objective.</summary>
    internal PluginOrigin? Origin { get; private set; }

    /// <summary>Whether the problem's own fast code knows the objective.</summary>
    internal bool HasOwnObjective { get; private set; } = true;

    internal Goal Goal
    {
        get
        {
            if (_goal == default)
                _goal = Objective.Goal;
            return _goal;
        }
    }

    /// <summary>Null under its problem's default, and where the problem has no objectives of its own.</summary>
    internal string? ChosenObjective =>
        _objective is null || _objective.Name == Problem.Objectives[0].Name ? null : _objective.Name;

    /// <summary>Whether a schedule's rows also say which of its job's operations each is.</summary>
    internal virtual bool NumbersOperations => false;

    /// <summary>Whether an answer names a job for each of its operations, which <see cref="Decode"/> counts.</summary>
    internal virtual bool AnswersRepeatJobs => false;

    /// <summary>False for a stored instance whose plug-in is not loaded, so that its objective is unknown.</summary>
    internal virtual bool CanCheck => true;

    /// <summary>Whether any job has one.</summary>
    internal virtual bool HasDueDates => Enumerable.Range(0, Jobs).Any(job => DueDate(job) is not null);

    internal virtual Scale ObjectiveScale => Objective.ScaleFor(this);

    /// <summary>What places the instance in a group. The first is always named; the others where they vary.</summary>
    internal virtual IReadOnlyList<KeyValuePair<string, string>> Attributes =>
        [new("jobs", Numbers.Format(Jobs)), new("machines", Numbers.Format(Machines))];

    internal string Hash => _hash ??= HashOf(ToJson());

    /// <summary>Leaves out the plug-ins' builds, so that rebuilding one does not change the random numbers.</summary>
    internal string DataHash => _dataHash ??= Origin is null ? Hash : HashOf(ToJson(origin: null));

    internal virtual byte[] ToJson() => ToJson(Origin);

    /// <summary>The file that an outside solver is given.</summary>
    internal virtual (string Name, byte[] Content) AsFile() => ("instance.json", ToJson());

    /// <summary>Times an outside solver's answer. <see cref="Check"/> finds out whether it is feasible.</summary>
    internal virtual Operation[] Decode(Answer answer)
    {
        var solution = CreateSolution(answer.Sequence);
        return solution.Decode(solution.Encoding) ?? throw new InvalidScheduleException("the sequence has no schedule");
    }

    /// <summary>From an operation's start to its end, which differs from its length if it is interrupted.</summary>
    internal virtual long? LengthFrom(int job, int index, int machine, long start) =>
        OperationLength(job, index, machine);

    internal virtual IEnumerable<Pause> Pauses(Operation[] schedule) => [];

    /// <summary>Jobs with the same number share a colour in a Gantt chart.</summary>
    internal virtual int Kin(int job) => job;

    /// <summary>The same data under another of a built-in problem's own objectives.</summary>
    /// <exception cref="InputException">The data do not allow it.</exception>
    internal Instance Under(Objective objective) => With(origin: null, objective);

    internal Instance With(PluginOrigin? origin, Objective objective)
    {
        var copy = (Instance)MemberwiseClone();
        copy.Origin = origin;
        copy.HasOwnObjective = (origin?.Problem ?? Problem).Objectives.Any(own =>
            own.Name == objective.Name && own.GetType() == objective.GetType()
        );
        copy._objective = objective;
        copy._goal = default;
        copy._hash = null;
        copy._dataHash = null;
        if (copy.HasOwnObjective)
            copy.RefuseObjective();
        return copy;
    }

    /// <summary>Checks a schedule and the objective claimed for it.</summary>
    /// <exception cref="InvalidScheduleException">The schedule is infeasible or the claim is false.</exception>
    internal Evaluation Verify(Operation[] schedule, long claimed)
    {
        if (!CanCheck)
            throw new InvalidScheduleException("the plug-in that checks this instance is not loaded");
        var evaluation = Check(schedule);
        if (evaluation.Objective == claimed)
            return evaluation;
        throw new InvalidScheduleException(
            $"the objective is {Numbers.Format(ObjectiveScale.ToDecimal(evaluation.Objective))}, "
                + $"not the claimed {Numbers.Format(ObjectiveScale.ToDecimal(claimed))}"
        );
    }

    /// <summary>Judges a schedule from its operations alone.</summary>
    /// <exception cref="InvalidScheduleException">The schedule is infeasible.</exception>
    internal virtual Evaluation Check(Operation[] schedule)
    {
        const string OutOfRange = "the objective is out of range";
        try
        {
            var checker = new Checker(this, schedule);
            CheckConstraints(checker);
            CheckReleases(checker);
            var objective = Objective.Evaluate(this, schedule);
            if (objective is > Scale.LargestExact or < -Scale.LargestExact)
                throw new InvalidScheduleException(OutOfRange);
            return new(objective, Measure(schedule)) { Further = ValuesOf(Problem.FurtherObjectives, schedule) };
        }
        catch (OverflowException)
        {
            throw new InvalidScheduleException(OutOfRange);
        }
        catch (Exception error) when (Origin is not null && error is not InvalidScheduleException)
        {
            throw new InvalidScheduleException($"the plug-in's checker or objective {PluginFault.Describe(error)}");
        }
    }

    /// <summary>The values of <see cref="Problem.Measures"/> for a feasible schedule.</summary>
    internal virtual double[] Measure(Operation[] schedule) =>
        [.. Problem.MeasuredObjectives.Select(each => each.ScaleFor(this).ToDouble(each.Evaluate(this, schedule)))];

    internal virtual void WriteContent(Utf8JsonWriter json) => Origin!.Source!.Write(json);

    private protected void WriteTimes(Utf8JsonWriter json, ReadOnlySpan<long> times) => TimeScale.Write(json, times);

    /// <summary>Objectives as measures: not a number for one that needs due dates if there are none.</summary>
    private protected double[] ValuesOf(IReadOnlyList<Objective> objectives, Operation[] schedule)
    {
        var values = new double[objectives.Count];
        for (var index = 0; index < values.Length; index++)
            values[index] = ValueOf(objectives[index], schedule);
        return values;
    }

    /// <exception cref="InputException">The data do not allow the objective that has just been set.</exception>
    private protected virtual void RefuseObjective() { }

    private protected virtual void CheckReleases(Checker checker) { }

    private static string HashOf(byte[] json) => Convert.ToHexStringLower(SHA256.HashData(json));

    private double ValueOf(Objective objective, Operation[] schedule)
    {
        if (objective.Goal is Goal.Tardiness or Goal.WeightedTardiness && !HasDueDates)
            return double.NaN;
        try
        {
            return objective.ScaleFor(this).ToDouble(objective.Evaluate(this, schedule));
        }
        catch (OverflowException)
        {
            // A sum that is only reported must not cost a schedule whose own objective is in range.
            return double.NaN;
        }
    }

    private byte[] ToJson(PluginOrigin? origin)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.Default }))
        {
            json.WriteStartObject();
            json.WriteString("problem", Problem.Name);
            if (origin is not null)
                InstanceFacts.Of(this, origin).Write(json);
            if (Origin is null && ChosenObjective is { } objective)
                json.WriteString(ProblemParts.ObjectiveKey, objective);
            WriteContent(json);
            json.WriteEndObject();
        }
        return bytes.WrittenSpan.ToArray();
    }
}

/// <summary>An instance whose constraints the tool does not know, and which no search can solve.</summary>
internal abstract class OpaqueInstance : Instance
{
    internal override Scale ObjectiveScale => TimeScale;

    public sealed override Solution CreateSolution(int[] jobOrder) => throw Unknown();

    internal abstract override Evaluation Check(Operation[] schedule);

    protected sealed override void CheckConstraints(Checker checker) => throw Unknown();

    private InputException Unknown() => new($"the code of the problem '{Problem.Name}' is not loaded.");
}

internal sealed record NamedInstance(string Name, Instance Instance)
{
    /// <summary>Names the instances of a file whose format holds several and names none.</summary>
    public static List<NamedInstance> Numbered(string stem, IEnumerable<Instance> instances) =>
        [.. instances.Select((instance, index) => new NamedInstance($"{stem}_{index + 1}", instance))];
}
