using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowCell;

/// <summary>A flow line whose jobs belong to families, with setups between the families.</summary>
internal sealed class FlowCellInstance : FlowLine
{
    private const int MaxSetups = 5_000_000;

    // From a family or from none, then to a family, then machine by machine.
    private readonly long[] _setups;

    /// <param name="family">Each job's, from 0.</param>
    /// <param name="setup">For a machine, from a family (or their count, for the first) to another.</param>
    public FlowCellInstance(
        IReadOnlyList<(string Id, decimal[] Times)> jobs,
        int[] family,
        int families,
        Func<int, int, int, decimal> setup,
        IReadOnlyList<JobTerms>? terms = null
    )
        : base(jobs, ListSetups(jobs, families, setup), terms)
    {
        _setups = TimeScale.ToUnits(ListSetups(jobs, families, setup));
        Family = family;
        Families = families;
        UsedFamilies = [.. family.Distinct().Order()];
        FamilySizes = new int[families];
        foreach (var each in family)
            FamilySizes[each]++;
        JobsBefore = new int[families];
        for (var each = 1; each < families; each++)
            JobsBefore[each] = JobsBefore[each - 1] + FamilySizes[each - 1];
    }

    public int[] Family { get; }

    public int Families { get; }

    /// <summary>The families that have jobs, ascending.</summary>
    public int[] UsedFamilies { get; }

    public int[] FamilySizes { get; }

    /// <summary>For each family, the jobs of all lower ones.</summary>
    public int[] JobsBefore { get; }

    /// <summary>The predecessor of the first family.</summary>
    public int NoFamily => Families;

    /// <summary>Whether the objective is a longest path, which heads and tails can be joined to.</summary>
    public bool HasTails => Goal == Goal.Makespan && !HasReleases;

    internal override Problem Problem => FlowCellProblem.Definition;

    internal override IReadOnlyList<KeyValuePair<string, string>> Attributes =>
        [new("families", Numbers.Format(Families)), new("machines", Numbers.Format(Machines))];

    public static void RefuseSetups(long families, long machines)
    {
        if ((families + 1) * families * machines > MaxSetups)
        {
            throw new InputException(
                $"{families} families on {machines} machines need more than the limit of {MaxSetups} setups."
            );
        }
    }

    public ReadOnlySpan<long> Setups(int from, int to) => _setups.AsSpan((from * Families + to) * Machines, Machines);

    public override Solution CreateSolution(int[] jobOrder) => new FlowCellSolution(this, jobOrder, segmented: false);

    // An answer that splits a family is refused by the checker, where a solution would mend it.
    internal override Operation[] Decode(Answer answer) => FlowCellTiming.Schedule(this, answer.Sequence);

    internal override int Kin(int job) => Family[job];

    internal override IEnumerable<Pause> Pauses(Operation[] schedule)
    {
        var rows = ByPosition(new Checker(this, schedule));
        return from position in Enumerable.Range(0, rows.Length)
               from machine in Enumerable.Range(0, Machines)
               select SetupBefore(rows, position, machine);
    }

    internal override void WriteContent(Utf8JsonWriter json)
    {
        WriteJobs(json, job => json.WriteNumber("family", Family[job] + 1));
        json.WriteStartArray("setups");
        for (var machine = 0; machine < Machines; machine++)
        {
            json.WriteStartArray();
            for (var from = 0; from < Families; from++)
                WriteRow(machine, from);
            json.WriteEndArray();
        }
        json.WriteEndArray();
        json.WriteStartArray("initial_setups");
        for (var machine = 0; machine < Machines; machine++)
            WriteRow(machine, NoFamily);
        json.WriteEndArray();

        void WriteRow(int machine, int from) =>
            WriteTimes(json, [.. Enumerable.Range(0, Families).Select(to => Setups(from, to)[machine])]);
    }

    protected override void CheckOwnRules(Checker checker, Operation[][] rows)
    {
        var begun = new bool[Families];
        for (var position = 0; position < rows.Length; position++)
        {
            var job = rows[position][0].Job;
            var family = Family[job];
            if (begun[family] && Family[rows[position - 1][0].Job] != family)
                throw new InvalidScheduleException($"job {JobIds[job]} is apart from the rest of family {family + 1}");
            begun[family] = true;
            foreach (var operation in rows[position])
            {
                var setup = SetupBefore(rows, position, operation.Machine);
                checker.Require(operation.Start >= setup.End, operation, "starts before its setup has ended");
            }
        }
    }

    private static IEnumerable<decimal> ListSetups(
        IReadOnlyList<(string Id, decimal[] Times)> jobs,
        int families,
        Func<int, int, int, decimal> setup
    )
    {
        var machines = jobs.Count == 0 ? 0 : jobs[0].Times.Length;
        RefuseSetups(families, machines);
        return Enumerable.Range(0, (families + 1) * families * machines).Select(At);

        decimal At(int index)
        {
            var (pair, machine) = Math.DivRem(index, machines);
            var (from, to) = Math.DivRem(pair, families);
            return from == to ? 0 : setup(machine, from, to);
        }
    }

    // A setup begins as soon as the machine is free, whether or not the job has arrived.
    private Pause SetupBefore(Operation[][] rows, int position, int machine)
    {
        var free = position == 0 ? 0 : rows[position - 1][machine].End;
        var from = position == 0 ? NoFamily : Family[rows[position - 1][0].Job];
        var to = Family[rows[position][0].Job];
        return new(PauseKind.Setup, machine, free, free + Setups(from, to)[machine]);
    }
}
