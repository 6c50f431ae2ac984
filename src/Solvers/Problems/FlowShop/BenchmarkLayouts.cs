using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Text;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>What a file says of one instance.</summary>
internal sealed record ShopData(List<(string Id, decimal[] Times)> Jobs)
{
    public IReadOnlyList<JobTerms>? Terms { get; init; }

    public SetupMatrices? Setups { get; init; }
}

/// <summary>
/// The benchmarks that label nothing, and so are known by their shape alone. Both begin with the numbers of jobs and
/// machines, and have a row of times for each job. Vallada, Ruiz and Minella's put a row of due dates above those;
/// Ruiz, Maroto and Alcaraz's put a matrix of setups for each machine below them.
/// </summary>
internal sealed class BenchmarkLayouts(LabelledLines text, int jobs, int machines, int top)
{
    private const string SetupsHeading = "SSD";

    /// <summary>Null if the file has neither shape.</summary>
    public static ShopData? Read(LabelledLines text)
    {
        var top = text.Count > 0 && text[0].Count == 1 ? 2 : 1;
        if (text.Count <= top || text.File.Options.Has("columns") || text.File.Options.Find("format") == "csv")
            return null;
        var sizes = text.Lines.All.Take(top).SelectMany(line => Enumerable.Range(0, line.Count).Select(line.Digits));
        if (sizes.Take(3).ToList() is not [> 1 and var jobs, > 0 and var machines])
            return null;
        if (jobs > Instance.MaxJobs || machines > Instance.MaxMachines)
            return null;
        var reader = new BenchmarkLayouts(text, (int)jobs, (int)machines, top);
        return reader.WithSetups() ?? reader.WithDueDates();
    }

    private ShopData? WithSetups()
    {
        var below = top + jobs;
        var hasPairs = AreRows(top, jobs, 2L * machines);
        if (below >= text.Count || !(hasPairs || AreRows(top, jobs, machines)))
            return null;
        var isHeaded = IsHeading(below, SetupsHeading);
        if (!isHeaded && !AreBareSetups(below))
            return null;

        var data = new ShopData(ReadJobs(top, hasPairs));
        text.Explain(text[below].Place, "the setups, in a matrix for each machine whose row is the previous job.");
        return data with { Setups = ReadSetups(isHeaded ? below + 1 : below) };
    }

    // A row of two or five numbers could also give the sizes of a further instance, unless it begins with 0.
    private bool AreBareSetups(int from) =>
        text.Count - from == (long)jobs * machines
        && AreRows(from, text.Count - from, jobs)
        && (jobs is not (2 or 5) || text[from].Digits(0) == 0);

    private SetupMatrices? ReadSetups(int from)
    {
        var setups = InputException.At(text.Lines.PlaceOf(from), () => new SetupMatrices(jobs, machines));
        var firstNumber = IsHeading(from, "M1") ? 1 : 0;
        var at = from;
        for (var machine = 0; machine < machines; machine++)
        {
            at += IsHeading(at, $"M{firstNumber + machine}") ? 1 : 0;
            for (var previous = 0; previous < jobs; previous++)
            {
                if (!AreRows(at, 1, jobs))
                    throw Unreadable(at, $"expected {jobs} setups after job {previous + 1} on machine {machine + 1}");
                setups.SetRow(machine, previous, Amounts(text[at], "setups"));
                at++;
            }
        }
        return at == text.Count
            ? setups.UnlessEmpty()
            : throw Unreadable(at, $"the file goes on after those of {Counts.Of(machines, "machine")}");
    }

    private InputException Unreadable(int at, string cause) =>
        new(text.Lines.PlaceOf(at), $"the setup times cannot be read: {cause}.");

    private ShopData? WithDueDates()
    {
        var fits = text.Count == top + 1 + jobs && AreRows(top, 1, jobs) && AreRows(top + 1, jobs, machines);
        if (!fits || text.File.Options.Find("rows") == "machines")
            return null;

        // In a square matrix the due dates could as well be the last row, and only their size tells.
        var dues = Amounts(text[top], "due dates");
        if (jobs == machines && Amounts(text[text.Count - 1], "processing times").Sum() >= dues.Sum())
            return null;

        var data = new ShopData(ReadJobs(top + 1, hasPairs: false));
        if (JobTerms.AreAskedFor(text.File))
        {
            text.Explain(text[top].Place, "the due dates.");
            return data with { Terms = Array.ConvertAll(dues, due => new JobTerms(due)) };
        }
        text.Warn("due", text[top].Place, "not used: the due dates. They are read if the option 'objective' is given.");
        return data;
    }

    private List<(string, decimal[])> ReadJobs(int from, bool hasPairs)
    {
        var rows = Enumerable.Range(from, jobs).Select(at => new Row(text[at], null, 0)).ToList();
        var times = new MatrixBody(rows, machines, from + jobs) { HasPairs = hasPairs }.Read();
        var order = new MatrixOrder(jobs, machines, IsByJob: true);
        text.Explain(text[from].Place, $"the times of {order}, a row for each job.");
        return [.. order.Arrange(times).Select((row, job) => (Numbers.Format(job + 1), row))];
    }

    private bool AreRows(int from, int count, long width) =>
        Enumerable.Range(from, count).All(at => text.Lines.IsUnlabelledData(at) && text[at].Count == width);

    private bool IsHeading(int at, string word) =>
        at < text.Count && text[at].Count == 1 && text[at].Word(0).Equals(word, StringComparison.OrdinalIgnoreCase);

    private static decimal[] Amounts(TextLine line, string meaning) =>
        [.. Enumerable.Range(0, line.Count).Select(word => line.Amount(word, meaning))];
}
