using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>
/// Draws shops as Taillard did (Eur. J. Oper. Res. 64, 1993): each job visits all machines in a random order. With
/// <c>options</c> above 1, each operation may also run on other machines, which are drawn at random.
/// </summary>
internal sealed class JobShopGenerator : Generator
{
    private const string Equal = "equal";

    public override string Name => "uniform";

    public override string Summary => "any size, classic or flexible, with random routes and uniform times";

    public override IReadOnlyList<Parameter> Options { get; } =
    [
        Parameter.Whole("jobs", "jobs", 1, Instance.MaxJobs, "10"),
        Parameter.Whole("machines", "machines", 1, Instance.MaxMachines, "10"),
        Parameter.Range("operations", "of a job; by default, one for each machine", 1, JobShopInstance.MaxOptions),
        Parameter.Range("processing", "processing times", 0, 1_000_000_000, "1..99"),
        Parameter.Range("options", "machines that can do an operation", 1, Instance.MaxMachines, "1"),
        Parameter.Choice("option-times", "an operation's times on its machines", ["unrelated", Equal], "unrelated"),
        Parameter.Range("release", "release dates; by default there are none", 0, 1_000_000_000),
        JobOptions.DueFactor,
        JobOptions.Weights,
        Seed,
    ];

    public override NamedInstance Generate(Settings options, int number, Action<string> warn)
    {
        var jobs = (int)options.Amount("jobs");
        var machines = (int)options.Amount("machines");
        var lengths = options.Has("operations") ? options.Range("operations") : new(machines, machines);
        var choices = options.Range("options");
        if (choices.Most > machines)
            throw new InputException($"an operation cannot have {choices.Most} options on {machines} machines.");
        JobShopInstance.RefuseSize((long)jobs * lengths.Most * choices.Most);

        // Options and releases have streams of their own, so that they are added to the same routes and times.
        var shape = options.Only("jobs", "machines", "seed");
        var routes = new RouteDrawer(
            options,
            machines,
            Stream(shape, number),
            Stream(shape.With("part", "options"), number)
        );
        var releases = Stream(shape.With("part", "releases"), number);
        var drawn = new List<RoutedJob>(jobs);
        for (var job = 1; job <= jobs; job++)
        {
            decimal? release = options.Has("release") ? releases.Between(options.Range("release")) : null;
            drawn.Add(new(Numbers.Format(job), routes.Next(lengths), new(Due: null, Weight: null, release)));
        }
        return JobOptions.Build($"uniform{jobs}x{machines}_{number}", machines, drawn, options);
    }

    private sealed class RouteDrawer(Settings options, int machines, RandomStream routes, RandomStream others)
    {
        private readonly WholeRange _times = options.Range("processing");
        private readonly WholeRange _choices = options.Range("options");
        private readonly bool _timesAreEqual = options["option-times"] == Equal;
        private readonly int[] _unvisited = [.. Enumerable.Range(0, machines)];

        /// <summary>A job returns to a machine only when it has visited them all.</summary>
        public MachineOption[][] Next(WholeRange lengths)
        {
            var route = new MachineOption[routes.Between(lengths)][];
            for (var index = 0; index < route.Length; index++)
            {
                var place = index % machines;
                var drawn = routes.Between(place, machines - 1);
                (_unvisited[place], _unvisited[drawn]) = (_unvisited[drawn], _unvisited[place]);
                route[index] = WithOthers(new(_unvisited[place], routes.Between(_times)));
            }
            return route;
        }

        private MachineOption[] WithOthers(MachineOption first)
        {
            var count = others.Between(_choices);
            var all = new List<MachineOption> { first };
            var taken = new HashSet<int> { first.Machine };
            while (all.Count < count)
            {
                var machine = others.Between(0, machines - 1);
                if (!taken.Add(machine))
                    continue;
                var time = others.Between(_times);
                all.Add(new(machine, _timesAreEqual ? first.Time : time));
            }
            return [.. all];
        }
    }
}
