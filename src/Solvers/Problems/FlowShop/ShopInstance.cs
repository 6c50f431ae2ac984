using System.Text.Json;
using ExperimentGrid.Formats;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>A permutation flow shop with a kind of link between each machine and the next.</summary>
internal sealed class ShopInstance : FlowLine
{
    // From no job or from each, then to each, then machine by machine: the order in which searches read them.
    private readonly long[] _setupsByPair = [];

    /// <param name="terms">One for each job, or null if no job has any.</param>
    public ShopInstance(
        IReadOnlyList<(string Id, decimal[] Times)> jobs,
        string? links,
        IReadOnlyList<JobTerms>? terms = null,
        SetupMatrices? setups = null
    )
        : base(jobs, setups?.Values ?? [], terms)
    {
        Links = FlowShop.Links.For(links ?? "buffer", Machines);
        if (setups is null)
            return;
        Setups = new(setups, TimeScale);
        _setupsByPair = new long[(Jobs + 1) * Processing.Length];
        for (var index = 0; index < _setupsByPair.Length; index++)
        {
            var (pair, machine) = Math.DivRem(index, Machines);
            _setupsByPair[index] = Setups[machine, pair / Jobs - 1, pair % Jobs];
        }
    }

    public Link[] Links { get; }

    /// <summary>Null if there are none.</summary>
    public SetupTimes? Setups { get; }

    /// <summary>Whether searches add up the jobs' costs. Otherwise they judge by the makespan.</summary>
    public bool MinimisesSum => Goal is Goal.FlowTime or Goal.Tardiness or Goal.WeightedTardiness;

    /// <summary>The makespan without setups or releases, for which the fastest kernels are written.</summary>
    public bool IsClassic => !MinimisesSum && Setups is null && !HasReleases;

    internal override Problem Problem => FlowShopProblem.Definition;

    internal override IReadOnlyList<KeyValuePair<string, string>> Attributes =>
        [.. base.Attributes, new("links", FlowShop.Links.Format(Links))];

    public static ShopInstance Numbered(
        IEnumerable<decimal[]> times,
        string? links,
        IReadOnlyList<JobTerms>? terms = null,
        SetupMatrices? setups = null
    ) => new([.. times.Select((row, job) => (Numbers.Format(job + 1), row))], links, terms, setups);

    /// <summary>Machine by machine; empty if the instance has no setups.</summary>
    /// <param name="from">A job, or <see cref="SetupTimes.Initial"/>.</param>
    public ReadOnlySpan<long> SetupsBetween(int from, int to) =>
        Setups is null ? [] : _setupsByPair.AsSpan(((from + 1) * Jobs + to) * Machines, Machines);

    public bool AllLinksAre(Link kind) => Array.TrueForAll(Links, link => link == kind);

    public override Solution CreateSolution(int[] jobOrder) => new ShopSolution(this, jobOrder);

    internal override IEnumerable<Pause> Pauses(Operation[] schedule)
    {
        var rows = ByPosition(new Checker(this, schedule));
        var blockings =
            from row in rows
            from machine in Enumerable.Range(0, Links.Length)
            where Links[machine] == Link.Blocking
            select new Pause(PauseKind.Blocking, machine, row[machine].End, row[machine + 1].Start);
        var setups =
            from position in Enumerable.Range(0, Setups is null ? 0 : rows.Length)
            from machine in Enumerable.Range(0, Machines)
            select SetupBefore(rows, position, machine);
        return blockings.Concat(setups);
    }

    internal override void WriteContent(Utf8JsonWriter json)
    {
        var links = FlowShop.Links.Format(Links);
        json.WriteString("links", links.Replace("concrete", "no-wait,no-wait,blocking,blocking"));
        WriteJobs(json);
        Setups?.Write(json);
    }

    protected override void CheckOwnRules(Checker checker, Operation[][] rows)
    {
        CheckLinks(checker, rows);
        if (Setups is null)
            return;
        for (var position = 0; position < rows.Length; position++)
        {
            foreach (var operation in rows[position])
            {
                var setup = SetupBefore(rows, position, operation.Machine);
                checker.Require(operation.Start >= setup.End, operation, "starts before its setup has ended");
            }
        }
    }

    // A setup begins as soon as the previous job has left the machine, whether or not its own job has arrived.
    private Pause SetupBefore(Operation[][] rows, int position, int machine)
    {
        var job = rows[position][0].Job;
        if (position == 0)
            return new(PauseKind.Setup, machine, 0, Setups![machine, SetupTimes.Initial, job]);
        var previous = rows[position - 1];
        var blocks = machine < Links.Length && Links[machine] == Link.Blocking;
        var left = blocks ? previous[machine + 1].Start : previous[machine].End;
        return new(PauseKind.Setup, machine, left, left + Setups![machine, previous[0].Job, job]);
    }

    private void CheckLinks(Checker checker, Operation[][] rows)
    {
        for (var position = 0; position < rows.Length; position++)
        {
            for (var machine = 0; machine < Links.Length; machine++)
            {
                var here = rows[position][machine];
                var next = rows[position][machine + 1];
                if (Links[machine] == Link.NoWait && next.Start != here.End)
                    throw checker.Refusal(next, "has waited, which the link before it does not allow");
                if (Links[machine] != Link.Blocking || position + 1 == rows.Length)
                    continue;
                var follower = rows[position + 1][machine];
                if (follower.Start < next.Start)
                    throw checker.Refusal(follower, "starts while the previous job still blocks the machine");
            }
        }
    }
}
