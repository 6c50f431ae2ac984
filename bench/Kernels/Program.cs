using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ExperimentGrid.Bench;
using Perfolizer.Horology;

// In this process, whose compiler settings are the tool's. Every configuration of the solution is optimised.
var job = Job.ShortRun
    .WithToolchain(InProcessEmitToolchain.Instance)
    .WithWarmupCount(1)
    .WithIterationTime(TimeInterval.FromMilliseconds(200));
var results = Path.Combine(Path.GetTempPath(), "expgrid-kernels");
var config = DefaultConfig.Instance.AddJob(job).WithArtifactsPath(results);
var summaries = BenchmarkRunner.Run(typeof(KernelBenchmarks).Assembly, config, args);
var reports = summaries.SelectMany(summary => summary.Reports).ToList();
return reports.Count > 0 && reports.TrueForAll(report => report.Success) ? 0 : 1;
