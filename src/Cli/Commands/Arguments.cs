using System.CommandLine;
using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Cli.Commands;

/// <summary>Arguments and options that commands share. Values are parsed as in a file, so errors read alike.</summary>
internal static class Arguments
{
    private const string AdvertiseName = "--advertise";

    public static Argument<string> Folder() => new("DIR") { Description = "The output folder of a run" };

    public static Option<bool> Flag(string name, string help) => new(name) { Description = help };

    public static Option<bool> Force() => Flag("--force", "Replace FILE if it exists");

    public static Option<string> Text(string name, string placeholder, string help) =>
        new(name) { Description = help, HelpName = placeholder };

    public static Option<string[]> Pairs(string name, string placeholder, string help) =>
        new(name) { Description = $"{help}; may be repeated", HelpName = placeholder };

    public static Option<string> Advertise() =>
        Text(AdvertiseName, "HOST:PORT", "Where workers reach this coordinator, if not that of --listen");

    public static T? Parsed<T>(this ParseResult given, Option<string> option, Func<string, T?> parse) =>
        given.GetValue(option) is { } text ? InputException.At(new Place(option.Name), () => parse(text)) : default;

    public static string? OutputFolder(this ParseResult given, Option<string> option) =>
        given.Parsed(option, folder =>
            folder.Length == 0 || File.Exists(folder)
                ? throw new InputException($"expected a folder, found {(folder.Length == 0 ? "nothing" : "a file")}.")
                : folder
        );

    public static int? Whole(this ParseResult given, Option<string> option, int least, int most) =>
        given.Parsed(option, text => (int?)Numbers.Whole(Numbers.Parse(text), least, most));

    public static int Threads(this ParseResult given, Option<string> option, int least) =>
        given.Whole(option, least, Sweep.MaxThreads) ?? Environment.ProcessorCount;

    public static string? Choice(this ParseResult given, Option<string> option, params string[] choices) =>
        given.Parsed(option, Parameter.Choice("value", "", choices).Canonical);

    public static Endpoint? Address(this ParseResult given, Option<string> option) =>
        given.Parsed(option, text => Address(text, allowsWildcard: option.Name != AdvertiseName));

    public static Settings Settings(this ParseResult given, Option<string[]> option, Func<string, Parameter> find)
    {
        var pairs = (given.GetValue(option) ?? []).Select(text => Pair(option, text));
        return SingleRun.Read(option.Name, pairs, find);
    }

    public static InputException Refusal(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens is [var word, ..])
            return new(Spelling.Unknown("command", word, command.Subcommands.Select(each => each.Name)));
        var options = command.Options.Select(option => option.Name).ToList();
        var stray = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal) && !options.Contains(token));
        if (stray is not null)
            return new(Spelling.Unknown("option", stray, options));
        var name = command is RootCommand ? "expgrid" : $"expgrid {command.Name}";
        return new($"{parsed.Errors[0].Message} See: {name} --help");
    }

    private static Endpoint Address(string text, bool allowsWildcard)
    {
        var endpoint = Endpoint.TryParse(text)
            ?? throw new InputException($"expected HOST:PORT, such as 0.0.0.0:7400, found {Numbers.Quote(text)}.");
        if (endpoint.IsWildcard && !allowsWildcard)
            throw new InputException("others cannot connect to that. Give this machine's name or address.");
        return endpoint;
    }

    private static KeyValuePair<string, string> Pair(Option option, string text) =>
        text.Split('=', 2) is [var name, var value]
            ? new(name, value)
            : throw new InputException(new Place(option.Name), $"expected name=value, found {Numbers.Quote(text)}.");
}
