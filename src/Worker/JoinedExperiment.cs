using ExperimentGrid.Formats;
using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Messages;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Commands;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Plugins;
using ExperimentGrid.Worker.Commands;

namespace ExperimentGrid.Worker;

/// <summary>A method as this worker runs it.</summary>
/// <param name="Terms">The experiment's, with this method alone.</param>
/// <param name="Blobs">Its files and the plug-ins.</param>
internal sealed record PreparedMethod(
    WorkerAccepted Terms,
    Solver Solver,
    Settings Settings,
    ShippedFile[] Files,
    CachedBlob[] Blobs
)
{
    public int Cores { get; } = CommandSolver.Cores(Settings);

    public bool IsTimed { get; } = Settings.Has(Solver.Time) || Checkpoints.AreTimes(Settings);
}

/// <summary>What a worker knows of the experiment that it has joined.</summary>
internal sealed class JoinedExperiment
{
    private readonly WorkerAccepted _terms;
    private readonly BlobCache _blobs;
    private readonly bool _allowsCommands;
    private readonly Dictionary<long, Method> _methods;
    private readonly Dictionary<long, PreparedMethod> _prepared = [];
    private Problem? _problem;

    public JoinedExperiment(WorkerAccepted terms, BlobCache blobs, bool allowsCommands)
    {
        _terms = terms;
        _blobs = blobs;
        _allowsCommands = allowsCommands;
        _methods = terms.Methods.ToDictionary(method => method.Key);
        var files = terms.Methods.SelectMany(method => method.Files).Concat(terms.Plugins);
        blobs.Files = [.. files.Select(file => SearchKey.Short(file.Hash))];
    }

    public Guid Epoch => _terms.Epoch;

    public bool Has(Lease lease) => _methods.ContainsKey(lease.Search.Method);

    /// <summary>Whether all that a search needs has arrived.</summary>
    public bool IsReady(Lease lease)
    {
        if (_prepared.ContainsKey(lease.Search.Method))
            return _blobs[lease.Search.Instance].Content is not null;
        return BlobsOf(lease).All(blob => blob.Content is not null);
    }

    public IEnumerable<CachedBlob> BlobsOf(Lease lease) =>
        FilesOf(_methods[lease.Search.Method]).Append(_blobs[lease.Search.Instance]);

    /// <exception cref="FaultException">This worker must not, or cannot, run the search's method.</exception>
    public Assignment Assign(Lease lease)
    {
        var key = lease.Search.Method;
        if (!_prepared.ContainsKey(key))
            _prepared[key] = Prepare(_methods[key]);
        return new(lease, _prepared[key], _blobs[lease.Search.Instance]);
    }

    private IEnumerable<CachedBlob> FilesOf(Method method) =>
        _terms.Plugins.Concat(method.Files).Select(file => _blobs[file.Hash]);

    private PreparedMethod Prepare(Method method)
    {
        var solver = FindSolver(method);
        var settings = Settings.Of(method.Parameters);
        var files = Array.ConvertAll(method.Files, file => new ShippedFile(file, _blobs[file.Hash].Content!));
        if (solver.RunsCommands)
        {
            RequirePermission("a command");
            if (CommandRunner.WhyUnsupported(settings, files) is { } obstacle)
                throw new FaultException($"{obstacle}. Install it, or start this worker without --allow-commands.");
        }
        return new(_terms with { Methods = [method] }, solver, settings, files, [.. FilesOf(method)]);
    }

    private Solver FindSolver(Method method)
    {
        try
        {
            _problem ??= _terms.Plugins.Length == 0
                ? Catalogue.Find(_terms.Problem)
                : LoadPlugins().Find(_terms.Problem);
            var solver = _problem.FindSolver(method.Solver);
            if (solver.Version == method.Version)
                return solver;
            throw new InputException($"its solver '{solver.Name}' is version {solver.Version}, not {method.Version}.");
        }
        catch (InputException error)
        {
            throw new FaultException(
                $"this worker is another build than the coordinator: {error.Message} Install the same version on both."
            );
        }
    }

    private Registry LoadPlugins()
    {
        RequirePermission("a plug-in");
        try
        {
            return Registry.Load(_terms.Plugins.Select(file => new PluginFile(_blobs[file.Hash].Content!)));
        }
        catch (InputException error)
        {
            throw new FaultException($"this worker cannot load the experiment's plug-ins: {error.Message}", error);
        }
    }

    // The coordinator knows better than to ask, but the promise is this worker's to keep.
    private void RequirePermission(string code)
    {
        if (!_allowsCommands)
            throw new FaultException($"the coordinator sent {code}, but this worker was not given --allow-commands.");
    }
}
