using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Formats.Tables;
using ExperimentGrid.Formats.Text;
using ExperimentGrid.Solvers.Input;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>Reads one file, in any of the problem's formats.</summary>
internal sealed class ShopReader(TextFile file)
{
    public static IReadOnlyList<Parameter> Options { get; } =
    [
        InputOptions.Format("json", "csv", "benchmark"),
        InputOptions.Rows,
        SetupReader.TableOption,
        .. Calendar.Options,
        .. InputOptions.Common,
    ];

    public static IReadOnlyList<NamedInstance> Read(TextFile file, NativeReader native)
    {
        var reader = new ShopReader(file);
        if (NativeJson.IsMeant(file))
            return [new(file.Stem, native(file, reader.Json))];

        string[] meanings = ["id", "machine", "processing", .. JobTerms.Keys];
        JobTable.RefuseUnknownMeanings(file, MachineColumns.IsMachine, meanings);
        if (TableOrText.IsTable(file))
            return [new(file.Stem, reader.Build(file.Place, reader.FromTable(Table.Read(file, "id", "m1", "p1"))))];
        return LabelledLines.Read(TextLines.Of(file), reader.FromText);
    }

    private ShopInstance Json(JsonField root)
    {
        root.WithKeys("problem", "objective", "links", "jobs", "setups", "initial_setups");
        var ids = new JobIds(file.Place);
        var jobs = new List<(string Id, decimal[] Times)>();
        var terms = new List<JobTerms>();
        string[] keys = ["id", "processing", .. JobTerms.Keys];
        foreach (var job in root.Required("jobs").Items())
        {
            job.WithKeys(keys);
            jobs.Add((ids.Next(job.Optional("id")), job.Required("processing").Amounts()));
            terms.Add(JobTerms.Read(job, file.Options));
        }
        var setups = jobs.Count == 0 ? null : SetupReader.FromJson(root, jobs.Count, jobs[0].Times.Length);
        return Build(file.Place, new(jobs) { Terms = terms, Setups = setups }, LinksIn(root.Optional("links")));
    }

    private static string? LinksIn(JsonField? links) =>
        links is { IsList: true } ? string.Join(',', links.Items().Select(link => link.Text)) : links?.Text;

    private List<NamedInstance> FromText(LabelledLines text)
    {
        if (BenchmarkLayouts.Read(text) is not { } data)
            return Matrices(text);

        // With setups, Taillard's times are no longer his instance.
        var name = InstanceName.Choose(file.Stem, [(null, data.Setups is null ? PublishedName(data) : null)]);
        return [new(name.Single(), Build(file.Place, data))];
    }

    private List<NamedInstance> Matrices(LabelledLines text)
    {
        var reader = new MatrixReader(text, TaillardGenerator.NameOf);
        var found = reader
            .Read()
            .Select(matrix => (Matrix: matrix, Data: matrix.Jobs is { } jobs ? new(jobs) : FromTable(matrix.Table!)))
            .ToList();
        var lists = new TermLists(file, reader.Sections, found.Count);
        var instances = new List<ShopInstance>();
        foreach (var (index, (matrix, data)) in found.Index())
        {
            var instance = Build(matrix.Place, data with { Terms = lists.AddTo(data.Terms, index, data.Jobs.Count) });
            matrix.RefuseOtherSizes(instance);
            instances.Add(instance);
        }
        reader.WarnOfUnusedSections();
        var names = found.ConvertAll(each => (each.Matrix.Name, PublishedName(each.Data)));
        return [.. InstanceName.Choose(file.Stem, names).Zip(instances, (name, each) => new NamedInstance(name, each))];
    }

    private static string? PublishedName(ShopData data) =>
        TaillardGenerator.NameOf(data.Jobs.Count, data.Jobs[0].Times.Length, (job, at) => data.Jobs[job].Times[at]);

    private ShopData FromTable(Table table)
    {
        var matrix = new MatrixTable(file, table, TaillardGenerator.NameOf) { ReadsTerms = JobTerms.AreAskedFor(file) };
        return new(matrix.Read()) { Terms = matrix.Terms };
    }

    private ShopInstance Build(Place place, ShopData data, string? ownLinks = null)
    {
        var links = file.Options.Find(Links.Option.Name) ?? ownLinks;
        var setups = data.Setups;
        if (file.Options.Has(SetupReader.TableOption.Name) && data.Jobs.Count > 0)
            setups = SetupReader.FromTable(file, data.Jobs.ConvertAll(job => job.Id), data.Jobs[0].Times.Length);
        return InputException.At(place, () => new ShopInstance(data.Jobs, links, data.Terms, setups));
    }
}
