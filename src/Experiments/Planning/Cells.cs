namespace ExperimentGrid.Experiments.Planning;

internal enum CellState : byte
{
    Pending,
    Done,
    Failed,

    /// <summary>A race does not need it.</summary>
    Skipped,
}

/// <summary>Rows of the matrix by state.</summary>
internal readonly record struct Counts(long Total, long Done, long Failed, long Skipped = 0)
{
    public long Pending => Total - Done - Failed - Skipped;
}

/// <summary>The state of every cell of a plan, at one byte each.</summary>
internal sealed class Cells(Plan plan)
{
    private readonly CellState[] _states = new CellState[plan.Cells];
    private readonly long[] _rows = new long[Enum.GetValues<CellState>().Length];

    public Plan Plan => plan;

    public Counts Counts =>
        new(plan.Experiment.Matrix.Cells, Rows(CellState.Done), Rows(CellState.Failed), Rows(CellState.Skipped));

    public CellState this[Search search, int checkpoint]
    {
        get => _states[search.FirstCell + checkpoint];
        set
        {
            long instanceRows = plan.Instances[search.Instance].Rows;
            var rows = instanceRows * plan.Methods[search.Method].Checkpoints[checkpoint].Rows;
            _rows[(int)this[search, checkpoint]] -= rows;
            _rows[(int)value] += rows;
            _states[search.FirstCell + checkpoint] = value;
        }
    }

    public bool HasPending(Search search) => StatesOf(search).Contains(CellState.Pending);

    /// <summary>The indices of a search's checkpoints that are pending.</summary>
    public int[] Pending(Search search)
    {
        var states = StatesOf(search);
        var pending = new int[states.Count(CellState.Pending)];
        var found = 0;
        for (var checkpoint = 0; checkpoint < states.Length; checkpoint++)
        {
            if (states[checkpoint] == CellState.Pending)
                pending[found++] = checkpoint;
        }
        return pending;
    }

    /// <summary>The limits of those checkpoints. The caller must not change them.</summary>
    public long[] PendingLimits(Search search)
    {
        var all = plan.Methods[search.Method].Limits;
        return StatesOf(search).ContainsAnyExcept(CellState.Pending) ? Chosen(all, Pending(search)) : all;

        static long[] Chosen(long[] limits, int[] indices) => Array.ConvertAll(indices, index => limits[index]);
    }

    public int PendingSearches() => Enumerable.Range(0, plan.Searches).Count(number => HasPending(plan[number]));

    private long Rows(CellState state) => _rows[(int)state];

    private ReadOnlySpan<CellState> StatesOf(Search search) =>
        _states.AsSpan(search.FirstCell, plan.Methods[search.Method].Checkpoints.Length);
}
