using System.Runtime.CompilerServices;
using System.Text.Json;
using ExperimentGrid.Formats;

namespace ExperimentGrid.Solvers.Model;

/// <summary>Setups from job to job on each machine, as a file gives them. A job needs none after itself.</summary>
internal sealed class SetupMatrices
{
    public const int MaxSetups = 10_000_000;

    // Each machine's row of initial setups, and then one for each previous job. A row is made when it is first set, so
    // that a header which claims too many jobs takes no memory.
    private readonly decimal[]?[] _rows;

    public SetupMatrices(int jobs, int machines)
    {
        if ((double)jobs * jobs * machines > MaxSetups)
        {
            throw new InputException(
                $"{jobs} jobs on {machines} machines need more than the limit of {MaxSetups} setups."
            );
        }
        Jobs = jobs;
        Machines = machines;
        _rows = new decimal[machines * (jobs + 1)][];
    }

    public int Jobs { get; }

    public int Machines { get; }

    public decimal Longest { get; private set; }

    /// <summary>Machine by machine, the initial setups and then those from each job.</summary>
    public IEnumerable<decimal> Values => _rows.SelectMany(row => row ?? new decimal[Jobs]);

    /// <summary>Null if all are 0.</summary>
    /// <param name="setup">For a machine, from a job or from <see cref="SetupTimes.Initial"/> to another job.</param>
    public static SetupMatrices? Of(int jobs, int machines, Func<int, int, int, decimal> setup)
    {
        var setups = new SetupMatrices(jobs, machines);
        for (var machine = 0; machine < machines; machine++)
        {
            for (var from = SetupTimes.Initial; from < jobs; from++)
            {
                for (var to = 0; to < jobs; to++)
                    setups.Set(machine, from, to, from == to ? 0 : setup(machine, from, to));
            }
        }
        return setups.UnlessEmpty();
    }

    public void Set(int machine, int from, int to, decimal time)
    {
        if (from == to)
            return;
        ref var row = ref _rows[machine * (Jobs + 1) + from + 1];
        row ??= new decimal[Jobs];
        row[to] = time;
        Longest = Math.Max(Longest, time);
    }

    public void SetRow(int machine, int from, decimal[] times)
    {
        for (var to = 0; to < Jobs; to++)
            Set(machine, from, to, times[to]);
    }

    public SetupMatrices? UnlessEmpty() => Longest > 0 ? this : null;
}

/// <summary>Setups from job to job on each machine, in whole units.</summary>
internal sealed class SetupTimes(SetupMatrices matrices, Scale scale)
{
    /// <summary>The predecessor of a machine's first job.</summary>
    public const int Initial = -1;

    private readonly int _jobs = matrices.Jobs;
    private readonly int _machines = matrices.Machines;
    private readonly long[] _times = scale.ToUnits(matrices.Values);

    public long Longest { get; } = scale.ToUnits(matrices.Longest);

    public long this[int machine, int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _times[(machine * (_jobs + 1) + from + 1) * _jobs + to];
    }

    /// <summary>The setups from one job to each.</summary>
    public ReadOnlySpan<long> From(int machine, int from) =>
        _times.AsSpan((machine * (_jobs + 1) + from + 1) * _jobs, _jobs);

    /// <summary>Writes the key <c>setups</c>, and <c>initial_setups</c> if there are any.</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartArray("setups");
        for (var machine = 0; machine < _machines; machine++)
        {
            json.WriteStartArray();
            for (var from = 0; from < _jobs; from++)
                scale.Write(json, From(machine, from));
            json.WriteEndArray();
        }
        json.WriteEndArray();

        if (!Enumerable.Range(0, _machines).Any(machine => From(machine, Initial).ContainsAnyExcept(0)))
            return;
        json.WriteStartArray("initial_setups");
        for (var machine = 0; machine < _machines; machine++)
            scale.Write(json, From(machine, Initial));
        json.WriteEndArray();
    }
}
