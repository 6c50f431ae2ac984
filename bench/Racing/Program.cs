// Prints, in percent, what races lose and save beside irace's F-Race. See docs/racing.md.
// Arguments: the races for each figure; how many of them F-Race runs too (0 needs no R); and then either folders of
// full matrices, or kinds of made-up results (all by default). It fails if a race errs more often than its alpha.
using System.Globalization;
using ExperimentGrid.Bench.Racing;
using ExperimentGrid.Tests.Racing;

var races = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 2000;
var fRaces = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 0;
var subjects = args.Skip(2).ToList();
if (subjects.Exists(Directory.Exists))
{
    Console.WriteLine(Replayed.Heading);
    foreach (var folder in subjects)
        new Replayed(folder).Print(races, fRaces);
    return 0;
}
var scatters = subjects.Count == 0 ? Enum.GetValues<Scatter>() : subjects.Select(Enum.Parse<Scatter>);
return new Simulated(races, fRaces).Print(scatters) ? 0 : 1;
