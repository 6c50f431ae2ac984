using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Data;

/// <summary>One instance under one setting, over all seeds.</summary>
internal struct Sample
{
    public Tally Objective;
    public Tally Seconds;
    public double Least;
    public double Most;
    public int Failed;
    public int Pending;

    /// <summary>Runs that a race did not need. Either all of a sample's are, or none.</summary>
    public int Skipped;

    /// <summary>Runs that ended properly without a solution.</summary>
    public int Unsolved;

    /// <summary>Results that came clearly after their time budget.</summary>
    public int Overran;

    /// <summary>What every statistic is made from. Null unless each seed has a result.</summary>
    public readonly double? Mean => Failed + Pending + Unsolved == 0 ? Objective.Mean : null;

    public readonly int Runs => Objective.Count + Failed + Pending + Unsolved + Skipped;

    /// <summary>Whether some run was made and gave nothing, as against not having been made.</summary>
    public readonly bool HasFailure => Failed + Unsolved > 0;
}

/// <summary>Result rows, folded over their seeds as they arrive, so that a million take little memory.</summary>
internal sealed class Results(Study study)
{
    private const int MaxMeasures = 24;

    private readonly Sample[] _samples = new Sample[study.Instances.Length * study.Settings.Length];
    private readonly OrderedDictionary<string, Tally[]> _measures = [];

    public Study Study => study;

    public IReadOnlyList<string> MeasureNames => _measures.Keys;

    /// <summary>What the reader of the rows found worth saying.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The race that chose which cells to run, with these numbers for instances and settings.</summary>
    public Race? Race { get; set; }

    /// <summary>For a race that was replayed on a table, all of the table.</summary>
    public Results? Unraced { get; set; }

    public ref Sample this[int instance, int setting] => ref _samples[Index(instance, setting)];

    public double? Measure(string name, int instance, int setting) => _measures[name][Index(instance, setting)].Mean;

    /// <summary>False for an instance on which a race has spared some setting.</summary>
    public bool IsForAll(int instance) =>
        Race is null || Enumerable.Range(0, study.Settings.Length).All(setting => Race.Needs(instance, setting));

    public void Skip(int instance, int setting)
    {
        this[instance, setting] = new() { Skipped = this[instance, setting].Runs };
        foreach (var tallies in _measures.Values)
            tallies[Index(instance, setting)] = default;
    }

    public void Add(
        int instance,
        int setting,
        double objective,
        double? seconds = null,
        params ReadOnlySpan<KeyValuePair<string, double>> measures
    )
    {
        ref var sample = ref this[instance, setting];
        var isFirst = sample.Objective.Count == 0;
        sample.Least = isFirst ? objective : Math.Min(sample.Least, objective);
        sample.Most = isFirst ? objective : Math.Max(sample.Most, objective);
        sample.Objective.Add(objective);
        sample.Seconds.Add(seconds);
        foreach (var (name, value) in measures)
            TalliesOf(name)?[Index(instance, setting)].Add(value);
    }

    /// <summary>The results of some of the settings, in a new order and under new names.</summary>
    public Results Showing(IReadOnlyList<ShownSetting> shown)
    {
        var numbers = study.Settings.Index().ToDictionary(each => each.Item.Label, each => each.Index);
        List<int> chosen = [.. shown.Select(each => numbers[each.Label])];
        var described = study with
        {
            Settings = [.. chosen.Zip(shown, (setting, each) => study.Settings[setting].Renamed(each.As))],
            Baseline = study.Baseline is { } baseline ? chosen.IndexOf(baseline) : null,
        };
        return As(described, chosen);
    }

    /// <summary>These results under another description, whose settings may be fewer, renamed or reordered.</summary>
    /// <param name="settings">For each of the other study's settings, its number here.</param>
    public Results As(Study other, IReadOnlyList<int> settings)
    {
        var chosen = new Results(other);
        chosen.Warnings.AddRange(Warnings);
        Copy(_samples, chosen._samples);
        foreach (var (name, tallies) in _measures)
            Copy(tallies, chosen.TalliesOf(name)!);
        return chosen;

        void Copy<T>(T[] from, T[] to)
        {
            for (var instance = 0; instance < study.Instances.Length; instance++)
            {
                for (var setting = 0; setting < settings.Count; setting++)
                    to[chosen.Index(instance, setting)] = from[Index(instance, settings[setting])];
            }
        }
    }

    private int Index(int instance, int setting) => instance * study.Settings.Length + setting;

    private Tally[]? TalliesOf(string measure)
    {
        if (_measures.TryGetValue(measure, out var tallies) || _measures.Count == MaxMeasures)
            return tallies;
        _measures[measure] = new Tally[_samples.Length];
        return _measures[measure];
    }
}
