using System.Text.Json.Nodes;
using ExperimentGrid.Experiments.Plugins;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Model;
using static ExperimentGrid.Experiments.SchemaForms;

namespace ExperimentGrid.Experiments;

/// <summary>
/// A JSON Schema of the experiment file, for editors. It knows the usual spellings, and the reader also takes others.
/// It cannot know what a plug-in brings, so in a file with plug-ins it leaves the instances and the algorithms open.
/// </summary>
internal sealed class ExperimentSchema
{
    private readonly JsonObject _definitions = [];

    private JsonObject Value => Define("value", Scalar());

    private JsonObject Values => Define("values", OneOrMore(Value));

    private JsonObject Paths => Define("paths", Values.Described("paths or patterns with *, relative to this file"));

    public static JsonObject Build() => new ExperimentSchema().Root();

    private JsonObject Root()
    {
        var schema = Closed(
            ("$schema", Value.Described("where an editor finds this schema")),
            ("name", Value.Described("the report's title, and the default output folder")),
            (PluginSection.Key, Values.Described("assemblies with more problems, neighbourhoods or searches")),
            ("problem", Value.Described("what is scheduled")),
            ("instances", new JsonObject().Described("files or generators, with their options")),
            ("algorithms", new JsonObject().Described("solvers with their parameters; every list is an axis")),
            ("seeds", Values.Described("a count n for 1..n, a range such as 11..20, or a list")),
            ("best-known", BestKnownTables()),
            ("checker", CustomChecker()),
            ("compare", Comparison()),
            ("race", Race()),
            ("limits", LimitsOfAttempts())
        );
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "ExperimentGrid experiment file");
        schema["required"] = Strings(["problem", "instances", "algorithms"]);
        schema["if"] = new JsonObject { ["not"] = Requires(PluginSection.Key) };
        schema["then"] = Open(("problem", Choice(Catalogue.Problems.Select(problem => problem.Name))))
            .AllOf(Catalogue.Problems.Select(problem => If(Is("problem", problem.Name), EntriesOf(problem))));
        schema["definitions"] = _definitions;
        return schema;
    }

    private JsonObject BestKnownTables()
    {
        var scope = MappingOf(Value).Described("the objective and the other instance options that the values are for");
        var entry = Open([("files", Paths), (BestKnownScope.Key, scope), .. Properties(BestKnown.Options)]);
        var table = Define("best-known", AnyOf(Value, entry));
        return OneOrMore(table).Described("tables of best known objectives");
    }

    private JsonObject CustomChecker() =>
        AnyOf(Value, Closed(("command", Value), ("files", Paths)))
            .Described("for problem: custom, a program that checks each {answer}");

    private JsonObject Comparison() =>
        Closed(
            ("baseline", Value.Described("the setting that the others are tested against")),
            ("measure", Choice(ImprovementMeasures.Names).Described("how differences are taken")),
            ("margin", Value.Described("a difference too small to matter")),
            ("along", Values.Described("parameters to compare along")),
            ("group-by", Values.Described("instance attributes to group by")),
            ("maximise", Value.Described("for problem: custom, whether higher is better")),
            ("show", Values.Described("the settings that the report shows")),
            ("order", Values.Described("the order of the settings in the report")),
            ("rename", MappingOf(Value).Described("other names for settings in the report"))
        );

    private JsonObject Race()
    {
        var settings = Closed(
            ("alpha", Value.Described("the accepted chance of losing the best setting")),
            ("margin", Value.Described("a difference too small to matter")),
            ("seed", Value.Described("another value gives another order of the instances"))
        );
        return AnyOf(Value, settings).Described("true stops spending on settings that are beaten");
    }

    private JsonObject LimitsOfAttempts()
    {
        var byKind = Closed([.. Limits.KindNames.Select(kind => (kind, Value))]);
        return Closed(
            ("timeout", Value.Described("when an attempt counts as failed, such as 10m")),
            ("lease", Value.Described("how long a worker may be silent")),
            ("memory", Value.Described("for a command, such as 2GB")),
            ("attempts", AnyOf(Value, byKind).Described("tries for each kind of failure"))
        );
    }

    private JsonObject EntriesOf(Problem problem)
    {
        var solvers = Choice(problem.Solvers.Select(solver => solver.Name));
        return Open(
            ("instances", OneOrMore(Define($"{problem.Name}.instances", AnyOf(Value, InstanceEntry(problem))))),
            ("algorithms", OneOrMore(Define($"{problem.Name}.algorithm", AnyOf(solvers, AlgorithmEntry(problem)))))
        );
    }

    private JsonObject InstanceEntry(Problem problem)
    {
        var files = If(Requires("files"), Closed([("files", Paths), .. Selection(), .. Properties(problem.Options)]))
            .With("else", Requires("generate"));
        var generators = problem.Generators.Select(each => If(Is("generate", each.Name), Generated(each)));
        var entry = problem.Generators.Count == 0
            ? Open()
            : Open(("generate", Choice(problem.Generators.Select(each => each.Name))));
        return entry.AllOf([files, .. generators]);

        JsonObject Generated(Generator generator) =>
            Closed([
                ("generate", new JsonObject().Described(generator.Summary)),
                .. Selection(),
                .. Properties([.. generator.Options, Generator.Count]),
            ]);
    }

    private (string, JsonObject)[] Selection() =>
        [
            ("only", Define("only", Values.Described("names to keep; * matches anything"))),
            ("group", Define("group", Value.Described("a name for these instances' group"))),
        ];

    private JsonObject AlgorithmEntry(Problem problem) =>
        Open(("solver", Choice(problem.Solvers.Select(solver => solver.Name))))
            .AllOf(
                problem.Solvers.Select(
                    solver => Define($"solver.{solver.Name}", If(Is("solver", solver.Name), KeysOf(solver)))
                )
            );

    private JsonObject KeysOf(Solver solver)
    {
        (string, JsonObject)[] keys =
        [
            ("solver", new JsonObject().Described(solver.Summary)),
            ("name", Define("name", Value.Described("its name in the report"))),
            .. Properties(solver.Parameters),
        ];
        return solver.RunsCommands ? Open([.. keys.Concat(CommandKeys()).DistinctBy(key => key.Item1)]) : Closed(keys);
    }

    // Any of these may also be a placeholder of the command, so their forms are left open.
    private (string, JsonObject)[] CommandKeys() =>
        [
            ("files", Paths),
            Free("cores", "how many cores one run takes"),
            Free("env", "environment variables with their values"),
            Free("venv", "the folder of a Python virtual environment"),
            Free("exit-codes", "those that mean success, or {success, no-solution}"),
            Free("answer", "where the answer is: {file, pattern, no-solution, stream, take}"),
            Free("anytime", "true, or {grace, signal}: stop the program at its time, and take its last answer"),
            Free("untracked", "paths that are no part of the cells' identity"),
        ];

    private static (string, JsonObject) Free(string key, string help) => (key, new JsonObject().Described(help));

    private IEnumerable<(string, JsonObject)> Properties(IEnumerable<Parameter> parameters)
    {
        foreach (var parameter in parameters)
        {
            var values = parameter.Choices is { } choices
                ? OneOrMore(Define($"{parameter.Name}.choice", Choice(choices)))
                : Values;
            yield return (
                parameter.Name,
                Define(parameter.Name, values.Described($"{parameter.Help} ({parameter.Values})"))
            );
        }
    }

    /// <summary>Gives a reference to a definition. One that differs from its namesake gets a number.</summary>
    private JsonObject Define(string name, JsonObject schema)
    {
        var key = name;
        for (var number = 2; _definitions[key] is { } other && !JsonNode.DeepEquals(other, schema); number++)
            key = $"{name}.{number}";
        _definitions.TryAdd(key, schema);
        return new() { ["$ref"] = $"#/definitions/{key}" };
    }
}
