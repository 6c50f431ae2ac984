using System.Text.Json.Serialization;
using ExperimentGrid.Experiments;
using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Reports.Data;

namespace ExperimentGrid.Reports.Racing;

/// <summary>A setting when it left the race, or when the race ended.</summary>
/// <param name="After">The instances that it ran.</param>
/// <param name="By">The setting that beat it; for a survivor, the first survivor.</param>
/// <param name="Mean">By how much it is worse than that one.</param>
/// <param name="Ci">Holds however often it was looked at. Null while the results give none.</param>
internal sealed record RaceEntry(string Algorithm, int After, int Unsolved, string? By, double? Mean, double[]? Ci);

/// <summary>The key <c>race</c> of the summary. It holds no time, so equal results give an equal one.</summary>
internal sealed record RaceSummary
{
    /// <summary>The most promising first.</summary>
    public required List<string> Survivors { get; init; }

    /// <summary>In the order of their leaving.</summary>
    public required List<RaceEntry> Dropped { get; init; }

    /// <summary>Those that the race has judged.</summary>
    public required int Instances { get; init; }

    /// <summary>The survivors again, with their intervals.</summary>
    public required List<RaceEntry> Finalists { get; init; }

    public string Ending =>
        State switch
        {
            RaceEnding.OneSurvivor => "one-survivor",
            RaceEnding.Equivalent => "equivalent",
            RaceEnding.LastInstance => "last-instance",
            _ => "unfinished",
        };

    public required int FirstLook { get; init; }

    public required double Alpha { get; init; }

    /// <summary>The chance that a pair's interval ever misses.</summary>
    public required double Level { get; init; }

    public required double Margin { get; init; }

    public required int Seed { get; init; }

    public required string Measure { get; init; }

    /// <summary>Instances that a generator could have added, and whose cells are in no count.</summary>
    public required int Unmade { get; init; }

    [JsonIgnore]
    public RaceEnding State { get; init; }

    [JsonIgnore]
    public bool IsOver => State is not (RaceEnding.Unfinished or RaceEnding.NeedsInstances);

    /// <summary>Whether the survivors have had the same result on every instance.</summary>
    [JsonIgnore]
    public bool AreTwins { get; init; }

    [JsonIgnore]
    public string Unit => Measure == ImprovementMeasures.NameOf(ImprovementMeasure.Absolute) ? "" : "%";

    /// <summary>The survivors, and then the others from the last to leave.</summary>
    [JsonIgnore]
    public List<RaceEntry> BestFirst =>
        [.. Finalists, .. Dropped.OrderByDescending(each => each.After).ThenBy(each => (each.Unsolved, each.Mean))];

    public static RaceSummary Of(Race race, Study study)
    {
        var survivors = race.BestFirst();
        var field = race.Field;
        return new()
        {
            Survivors = survivors.ConvertAll(Label),
            Dropped = race.Drops.ConvertAll(drop => Entry(drop.Setting, drop.After, drop.By)),
            Instances = race.Judged,
            Finalists = survivors.ConvertAll(setting => Entry(setting, race.Judged, survivors[0])),
            FirstLook = field.Order.FirstLook,
            Alpha = field.Rules.Alpha,
            Level = race.Intervals.Level,
            Margin = field.Rules.Margin,
            Seed = field.Rules.Seed,
            Measure = ImprovementMeasures.NameOf(field.Measure),
            Unmade = field.CanGrow ? field.Rules.MostRows!.Value - field.Rows.Length : 0,
            State = race.Ending,
            AreTwins = survivors.Skip(1).All(other => race.AreTwins(survivors[0], other)),
        };

        string Label(int setting) => study.Settings[setting].Label;

        RaceEntry Entry(int setting, int after, int by)
        {
            var entry = new RaceEntry(Label(setting), after, race.Unsolved(setting), null, null, null);
            if (by == setting)
                return entry;
            if (!race.HasAmounts(setting, by))
                return entry with { By = Label(by) };
            var behind = race.Behind(setting, by);

            // Nothing but ties gives an interval of no width, which would claim too much.
            double[]? interval = behind.IsBounded && !race.AreTwins(setting, by) ? [behind.Low, behind.High] : null;
            return entry with { By = Label(by), Mean = behind.Mean, Ci = interval };
        }
    }
}
