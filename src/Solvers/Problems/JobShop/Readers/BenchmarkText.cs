using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Text;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop.Readers;

/// <summary>
/// Reads the instances of a text file, each of which is a line <c>n m</c> and rows of numbers. All layouts are tried on
/// the whole file, and it is refused unless exactly one fits.
/// </summary>
internal static class BenchmarkText
{
    public static readonly string[] Formats = [StandardLayout.Format, TaillardLayout.Format, FlexibleLayout.Format];

    public static List<NamedInstance> Read(TextFile file)
    {
        var shops = TextLines.Of(file).ReadEitherWay(Choose);
        file.Explain(shops[0].Explanation);
        var found = shops.ConvertAll(shop => (shop.Name, TaillardShops.NameOf(shop.Jobs, shop.Machines)));
        var names = InstanceName.Choose(file.Stem, found);
        foreach (var warning in shops.Select(shop => shop.Warning).OfType<string>())
            file.Warn(warning);
        return [.. shops.Zip(names, Build)];

        NamedInstance Build(ListedShop shop, string name) =>
            InputException.At(shop.Place, () => JobOptions.Build(name, shop.Machines, shop.Jobs, file.Options));
    }

    private static List<ListedShop> Choose(TextLines lines)
    {
        var fitting = new List<(string Format, List<ListedShop> Shops)>();
        var refusals = new List<(ShopLayout Layout, InputException Error)>();
        foreach (var layout in Candidates(lines))
        {
            try
            {
                fitting.Add((layout.Name, layout.ReadAll()));
            }
            catch (InputException error)
            {
                refusals.Add((layout, error));
            }
        }
        if (fitting.Count == 0)
            throw Likeliest(refusals);

        // An ordinary file of one layout may happen to be an irregular one of another.
        if (fitting.Exists(each => IsRegular(each.Shops)))
            fitting.RemoveAll(each => !IsRegular(each.Shops));
        if (fitting is not [var first, var second, ..])
            return fitting[0].Shops;
        throw new InputException(
            lines.File.Place,
            $"the numbers fit both the {first.Format} and the {second.Format} layout. Say which with the option "
                + $"'format' (on the command line: --with format={first.Format})."
        );
    }

    private static bool IsRegular(List<ListedShop> shops) => shops.TrueForAll(shop => shop.IsRegular);

    private static ShopLayout[] Candidates(TextLines lines)
    {
        ShopLayout[] all = [new StandardLayout(lines), new FlexibleLayout(lines), new TaillardLayout(lines)];
        var format = lines.File.Options.Find("format")
            ?? (lines.File.HasExtension(".fjs") ? FlexibleLayout.Format : null)
            ?? (TaillardLayout.HasHeadings(lines) ? TaillardLayout.Format : null);
        return Array.FindAll(all, layout => format is null || layout.Name == format);
    }

    /// <summary>The refusal by the layout that read the most jobs.</summary>
    private static InputException Likeliest(List<(ShopLayout Layout, InputException Error)> refusals)
    {
        var (layout, error) = refusals.MaxBy(each => each.Layout.Progress);
        if (!layout.HasBegun || layout.IsStated)
            return error;
        var others = string.Join(" or ", Formats.Where(format => format != layout.Name));
        return new($"{error.Message} This was read as the {layout.Name} layout; the option 'format' can say {others}.");
    }
}
