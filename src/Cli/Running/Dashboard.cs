using System.Diagnostics;
using System.Net;
using ExperimentGrid.Cli.Terminal;
using ExperimentGrid.Coordinator.Running;
using ExperimentGrid.Reports.Html;
using ExperimentGrid.Reports.Sources;
using ExperimentGrid.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace ExperimentGrid.Cli.Running;

/// <summary>Serves the <see cref="LivePage"/> on loopback.</summary>
internal sealed class Dashboard(WebApplication server, string folder, string title, SweepHandle sweep, Pace pace)
    : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private string _standings = "";
    private double _staleAt;

    public static async Task<Dashboard> StartAsync(int port, string folder, string title, SweepHandle sweep, Pace pace)
    {
        if (port != 0)
            new Messages.Nodes.Endpoint("127.0.0.1", port).Reserve();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        var server = builder.Build();
        var dashboard = new Dashboard(server, folder, title, sweep, pace);
        server.Run(dashboard.AnswerAsync);
        await server.StartAsync();
        Log.Information("Dashboard: {Address:l}/", server.Urls.First());
        return dashboard;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private Task AnswerAsync(HttpContext http)
    {
        // A foreign name that resolves to this machine would let any web page read the results.
        var (status, type, body) = (
            http.Request.Host.Host.ToLowerInvariant(),
            http.Request.Method,
            http.Request.Path.Value
        ) switch
        {
            (not ("localhost" or "127.0.0.1" or "[::1]"), _, _) => (
                403,
                "plain",
                "This page answers only to localhost and 127.0.0.1.\n"
            ),
            (_, not ("GET" or "HEAD"), _) => (405, "plain", "This page is read-only.\n"),
            (_, _, "/") => (200, "html", LivePage.Whole(title, Content())),
            (_, _, "/live") => (200, "html", Content()),
            (_, _, "/live.js") => (200, "javascript", LivePage.Script),
            _ => (404, "plain", "There is no such page.\n"),
        };
        (http.Response.StatusCode, http.Response.ContentType) = (status, $"text/{type}; charset=utf-8");
        var headers = http.Response.Headers;
        (headers.CacheControl, headers.XContentTypeOptions, headers.XFrameOptions) = ("no-store", "nosniff", "DENY");
        return http.Response.WriteAsync(body);
    }

    private string Content()
    {
        var now = sweep.Progress;
        var workers = now.Workers.Select(worker => new LiveWorker(
            worker.Info.Name,
            worker.Info.Threads,
            worker.Held,
            worker.Finished,
            pace.Rate(now, progress =>
                Array.Find(progress.Workers, each => each.Info.Id == worker.Info.Id)?.Finished ?? 0
            ),
            worker.SetAside
        ));
        var cells = now.Counts;
        return LivePage.Progress(
                new(
                    new(cells.Total, cells.Done, cells.Failed, cells.Pending, Skipped: cells.Skipped),
                    pace.Describe(now),
                    Pace.Notice(now),
                    [.. workers]
                )
            ) + Standings();
    }

    // However many watch, reading the store takes at most a tenth of one core.
    private string Standings()
    {
        lock (_gate)
        {
            if (pace.Elapsed < _staleAt)
                return _standings;
            var reading = Stopwatch.StartNew();
            using var store = StoreReader.Open(folder);
            var study = new StoredStudy(store);
            _standings = LivePage.Standings(study.Results, study.Failures.Groups());
            _staleAt = pace.Elapsed + Math.Max(1, 10 * reading.Elapsed.TotalSeconds);
            return _standings;
        }
    }

    // The web host would otherwise take Ctrl-C for itself.
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
