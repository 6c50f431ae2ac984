using ExperimentGrid.Experiments;
using ExperimentGrid.Reports.Data;
using ExperimentGrid.Reports.Racing;
using ExperimentGrid.Reports.Statistics;

namespace ExperimentGrid.Reports.Analysis;

/// <summary>
/// Computes a <see cref="Summary"/>. The unit is the instance: seeds and options never count as samples.
/// </summary>
internal sealed class Analyst
{
    /// <summary>A finer grouping is left out; nobody could read it, and the export has every row.</summary>
    public const int MaxRowsAGrouping = 20_000;

    private const int MaxRivals = 20;

    private readonly Study _study;
    private readonly Descriptives _descriptives;
    private readonly List<Grouping> _groupings;
    private readonly List<(int A, int B)> _pairs;
    private readonly List<string> _warnings;

    public Analyst(Results results)
    {
        _study = results.Study;
        Scores = new(results);
        _descriptives = new(Scores);
        _groupings = Grouping.Of(_study, [.. Enumerable.Range(0, _study.Instances.Length).Where(results.IsForAll)]);
        _pairs = results.Race is null ? Pairs.Main(_study) : [];
        _warnings = [.. results.Warnings];
        Common = CommonGround.Of(Scores, Units);
        LeaveOutFineGroupings();
    }

    public Scores Scores { get; }

    /// <summary>The rows of each distinct instance; after a race, of those that every setting ran.</summary>
    public int[][] Units => _groupings[0].Groups[0].Units;

    public IReadOnlyList<Grouping> Groupings => _groupings;

    public CommonGround Common { get; }

    public List<ParameterStudy> ParameterStudies => field ??= ParameterStudy.Of(Scores, Units);

    public static Summary Summarise(Results results) => new Analyst(results).Summarise();

    /// <summary>Means alone, which unlike tests may be watched while results come in.</summary>
    public List<Standing> Untested() =>
        _descriptives.BestFirst(Common).ConvertAll(setting => _descriptives.Standing(setting, Units, Common));

    public Summary Summarise()
    {
        var summary = Scores.Results.Race is { } race ? Raced(RaceSummary.Of(race, _study)) : Tested();
        List<Comparison> fair =
            _study.Measure == Scores.FairMeasure || summary.Race is not null
                ? []
                : [.. Comparisons(Scores.FairMeasure), .. Along(Scores.FairMeasure)];
        return summary with
        {
            Verdict = Verdict.Of(summary, label => label),
            Warnings = [.. new Cautions(Scores, summary).All(fair), .. _warnings],
        };
    }

    private Summary Described() =>
        new()
        {
            Name = _study.Title,
            Objective = _study.Objective,
            Maximise = _study.Maximise,
            Baseline = _study.Baseline is { } baseline ? _study.Settings[baseline].Label : null,
            Measure = ImprovementMeasures.NameOf(_study.Measure),
            Margin = _study.Margin,
            Deviation = Scores.UsesIndex ? "RDI" : "RPD",
            Checked = _study.IsChecked,
            Cells = _descriptives.Cells(),
            Instances = _study.Instances.DistinctBy(instance => instance.Unit).Count(),
            Statistics = Statistics(),
            Friedman = Ranking(),
            Deviations = Deviations(),
        };

    private Summary Tested()
    {
        var contest = new Contest(Scores, Units, Common);
        var bestFirst = _descriptives.BestFirst(Common);
        var leaders = contest.Leaders(bestFirst);
        List<int> order = [.. leaders, .. bestFirst.Except(leaders)];
        return Described() with
        {
            Leaders = leaders.ConvertAll(setting => _study.Settings[setting].Label),
            MoreInstances = leaders.Count > 1 ? contest.InstancesToSeparate(leaders[0], leaders[1]) : null,
            Standings = Standings(order, leaders.Count),
            Rivals = Rivals(order, leaders.Count, contest),
            Comparisons = Comparisons(_study.Measure),
            Along = Along(_study.Measure),
            Anova = [.. ParameterStudies.SelectMany(each => each.Effects())],
        };
    }

    private Summary Raced(RaceSummary race)
    {
        const string NoTest = "A race's sample depends on its results, so the usual tests would not hold on it.";
        var standings = Untested().ToDictionary(standing => standing.Algorithm);
        var described = Described();
        return described with
        {
            Measure = race.Measure,
            Margin = race.Margin > 0 ? race.Margin : null,
            Leaders = race.Survivors,
            Standings = race.BestFirst.ConvertAll(StandingOf),
            Friedman = new(described.Friedman.N, null, null, null, null, described.Friedman.Ranks, NoTest),
            Race = race,
            Saved = Savings.Of(Scores.Results),
        };

        Standing StandingOf(RaceEntry entry) =>
            standings[entry.Algorithm] with
            {
                Leader = race.Survivors.Contains(entry.Algorithm),
                Solved = entry.After == 0 ? 0 : (entry.After - entry.Unsolved) / (double)entry.After,
            };
    }

    private void LeaveOutFineGroupings()
    {
        long rowsAGroup = Math.Max(_pairs.Count, _study.Settings.Length);
        foreach (var fine in _groupings[1..].Where(each => each.Groups.Count * rowsAGroup > MaxRowsAGrouping))
        {
            _warnings.Add(
                $"The grouping by {fine.Name} is left out, since it would have more than {MaxRowsAGrouping} rows."
            );
            _groupings.Remove(fine);
        }
    }

    private List<Comparison> Comparisons(ImprovementMeasure measure)
    {
        var against = _study.Baseline is null ? "every pair" : "every setting against the baseline";
        var comparisons = new List<Comparison>();
        foreach (var grouping in _groupings)
        {
            var where = grouping == _groupings[0] ? "over all instances" : $"in every group by {grouping.Name}";
            comparisons.AddRange(new Pairing(Scores, measure, $"{against}, {where}").Compare(grouping, _pairs));
        }
        return comparisons;
    }

    private List<Comparison> Along(ImprovementMeasure measure)
    {
        var comparisons = new List<Comparison>();
        foreach (var axis in _study.Along ?? _study.Settings.SelectMany(setting => setting.Varied).Distinct())
        {
            var pairs = Pairs.Along(_study, axis);
            if (_study.Along is not null || pairs.Except(_pairs).Any())
                comparisons.AddRange(new Pairing(Scores, measure, $"along {axis}").Compare(_groupings[0], pairs));
        }
        return comparisons;
    }

    private List<Standing> Standings(List<int> order, int leaders)
    {
        var common = new Grouping(Summary.Everything, [new(Summary.Everything, Common.Units)]);
        var pairs = _study.Baseline is null ? [] : _pairs.FindAll(pair => Common.Has(pair.A) && Common.Has(pair.B));
        var tests = new Pairing(Scores, _study.Measure, "every setting against the baseline, on the common instances")
            .Compare(common, pairs)
            .ToDictionary(test => test.B);
        return
        [
            .. order.Select(
                (setting, place) =>
                    _descriptives.Standing(setting, Units, Common) with
                    {
                        Leader = place < leaders,
                        Comparison = tests.GetValueOrDefault(_study.Settings[setting].Label),
                    }
            ),
        ];
    }

    // The other leaders, or else the runner-up; and the baseline.
    private List<Comparison> Rivals(List<int> order, int leaders, Contest contest)
    {
        var rivals = order.Skip(1).Take(Math.Clamp(leaders - 1, 1, MaxRivals)).ToList();
        if (_study.Baseline is { } baseline && baseline != order[0] && !rivals.Contains(baseline))
            rivals.Add(baseline);
        var pairs = rivals.ConvertAll(rival => (rival, order[0]));
        var pairing = new Pairing(Scores, Scores.FairMeasure, "every pair, over all instances");

        // Holm's steps would need the pairs that are not listed, so the p-values get the correction of the intervals.
        return pairing
            .Compare(_groupings[0], pairs, contest.Level)
            .ConvertAll(test => test with { PHolm = Corrected(test.P), PWilcoxonHolm = Corrected(test.PWilcoxon) });

        double? Corrected(double? p) => p is { } value ? Math.Min(1, value * Summary.Level / contest.Level) : null;
    }

    private List<GroupStatistics> Statistics() =>
        [
            .. from grouping in _groupings
            from part in grouping.Groups
            from setting in Enumerable.Range(0, _study.Settings.Length)
            select _descriptives.Of(grouping.Name, part, setting),
        ];

    private List<GroupDeviations> Deviations()
    {
        var groups = _groupings.ElementAtOrDefault(1)?.Groups ?? [];
        return [.. groups.Concat(_groupings[0].Groups).Select(_descriptives.Deviations)];
    }

    private Friedman Ranking()
    {
        int[] settings = [.. Enumerable.Range(0, _study.Settings.Length)];
        var complete = Common.Settings.Length == settings.Length ? Common.Units : [];
        return Friedman.Of([.. _study.Settings.Select(setting => setting.Label)], complete.Select(ToRank));

        // An instance under several options is ranked once, by its mean ranks under them.
        Rounded[] ToRank(int[] unit)
        {
            if (unit is [var only])
                return Costs(only);
            var ranks = Array.ConvertAll(unit, row => Ranks.Of(Costs(row)).Ranks);
            return Array.ConvertAll(settings, setting => Rounded.Of(ranks.Sum(row => row[setting])));
        }

        Rounded[] Costs(int row) => Array.ConvertAll(settings, setting => Scores.Cost(row, setting));
    }
}
