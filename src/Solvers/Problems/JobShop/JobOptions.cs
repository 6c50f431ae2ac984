using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>The options that make a tardiness instance of any job shop. They replace what a file says.</summary>
internal static class JobOptions
{
    private const string SingerPinedo = "singer-pinedo";

    public static readonly Parameter DueFactor = Parameter.Amount(
        "due-factor",
        "a job is due at its release plus so many times its total time, rounded down",
        most: 10_000
    );

    public static readonly Parameter Weights = new(
        "weights",
        "the jobs' weights",
        $"{SingerPinedo} (4 for the first fifth, 1 for the last, else 2), or one for each job, as in \"4,2,1\"",
        CanonicalWeights
    );

    public static readonly Parameter FirstJobs =
        Parameter.Whole("first-jobs", "keeps only so many of the jobs", 1, Instance.MaxJobs);

    public static NamedInstance Build(string name, int machines, List<RoutedJob> jobs, Settings options)
    {
        if (options.Whole(FirstJobs.Name) is { } kept && kept < jobs.Count)
        {
            jobs = jobs[..(int)kept];
            name += $"_first{kept}";
        }
        if (options.Find(Weights.Name) is { } weights)
            jobs = [.. jobs.Zip(WeightsOf(weights, jobs.Count), WithWeight)];
        if (options.Has(DueFactor.Name))
            jobs = WithDueDates(jobs, options.Amount(DueFactor.Name));
        return new(name, new JobShopInstance(machines, jobs));
    }

    private static string CanonicalWeights(string text)
    {
        if (Keys.Canonical(text) == SingerPinedo)
            return SingerPinedo;
        var words = text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0 || !Array.TrueForAll(words, word => Numbers.TryParse(word, out _)))
        {
            throw new InputException(
                $"expected {SingerPinedo}, or a weight for each job as in \"4,2,1\", found {Numbers.Quote(text)}."
            );
        }
        return string.Join(',', words.Select(word => Numbers.Format(Numbers.Amount(Numbers.Parse(word)))));
    }

    private static decimal[] WeightsOf(string canonical, int jobs)
    {
        if (canonical == SingerPinedo)
            return [.. Enumerable.Range(0, jobs).Select(job => 5 * job < jobs ? 4m : 5 * job < 4 * jobs ? 2m : 1m)];
        var weights = Array.ConvertAll(canonical.Split(','), Numbers.Parse);
        if (weights.Length == jobs)
            return weights;
        throw new InputException(
            $"the option 'weights' gives {weights.Length} for {jobs} jobs. "
                + "Write them as one text, such as \"4,2,1\", since a list is an axis."
        );
    }

    private static RoutedJob WithWeight(RoutedJob job, decimal weight) =>
        job with { Terms = job.Terms with { Weight = weight } };

    // Decimal arithmetic is exact here. In binary, 1.15 * 100 would be rounded down to 114.
    private static List<RoutedJob> WithDueDates(List<RoutedJob> jobs, decimal factor)
    {
        var options = jobs.SelectMany(job => job.Route).SelectMany(operation => operation);
        var decimals = Scale.Of(options.Select(option => option.Time)).Decimals;
        return jobs.ConvertAll(job =>
        {
            var total = job.Route.Where(each => each.Length > 0).Sum(each => each.Min(option => option.Time));
            var allowance = Math.Round(factor * total, decimals, MidpointRounding.ToZero);
            return job with { Terms = job.Terms with { Due = Numbers.Amount((job.Terms.Release ?? 0) + allowance) } };
        });
    }
}
