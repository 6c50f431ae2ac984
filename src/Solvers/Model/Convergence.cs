namespace ExperimentGrid.Solvers.Model;

/// <summary>A new best objective, in whole units, and when the search found it.</summary>
internal readonly record struct Improvement(long Round, double Seconds, long Objective);

/// <summary>A search's start and its improvements, thinned to about one for each 5% more rounds.</summary>
internal sealed class Convergence
{
    private readonly List<Improvement> _points = new(64);

    public static byte[] Pack(Improvement[] points)
    {
        if (points.Length == 0)
            return [];
        var writer = new VarintWriter(stackalloc byte[256]);
        foreach (var point in points)
        {
            writer.Write(point.Round);
            writer.Write((long)(point.Seconds * 1e6));
            writer.Write(point.Objective);
        }
        return writer.ToArray();
    }

    /// <summary>Reads all whole points: a curve only illustrates a result, and must not block its export.</summary>
    public static List<Improvement> Unpack(byte[] packed)
    {
        var points = new List<Improvement>();
        var reader = new VarintReader(packed);
        try
        {
            while (!reader.IsAtEnd)
            {
                var round = reader.ReadLong();
                var seconds = reader.ReadLong() / 1e6;
                var objective = reader.ReadLong();
                points.Add(new(round, seconds, objective));
            }
            return points;
        }
        catch (FormatException)
        {
            return points;
        }
    }

    public void Add(Improvement point)
    {
        var sameRound = _points.Count > 1 && _points[^1].Round == point.Round;
        var crowded = _points.Count > 2 && _points[^1].Round < _points[^2].Round * 1.05;
        if (sameRound || crowded)
            _points[^1] = point;
        else
            _points.Add(point);
    }

    /// <param name="rounds">
    /// Those completed. What was found in a round that was not completed counts for the last.
    /// </param>
    public Improvement[] SoFar(long rounds) =>
        [.. _points.Select(point => point with { Round = Math.Min(point.Round, rounds) })];
}
