using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Vectors;

namespace ExperimentGrid.Solvers.Problems.FlowShop;

/// <summary>
/// A table with a column for each job, so that a vector of a row holds several jobs. The jobs that some node of the
/// beam has yet to place are kept in the first columns.
/// </summary>
internal sealed unsafe class JobColumns
{
    /// <summary>The columns are stored in blocks of so many, which is the distance from a row to the next.</summary>
    public const int Block = 16;

    private readonly int _rows;
    private readonly AlignedBuffer<float> _table;

    /// <param name="value">For a job and a row.</param>
    public JobColumns(int jobs, int rows, Func<int, int, float> value)
    {
        _rows = rows;
        _table = new((jobs + Block - 1) / Block * Block * rows);
        Jobs = Sequences.Identity(jobs);
        for (var job = 0; job < jobs; job++)
        {
            for (var row = 0; row < rows; row++)
                this[job][row * Block] = value(job, row);
        }
    }

    /// <summary>The job in each column.</summary>
    public int[] Jobs { get; }

    /// <summary>How many columns are in use.</summary>
    public int Count { get; private set; }

    /// <summary>A column's first row.</summary>
    public float* this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _table.Start + (column & -Block) * _rows + (column & (Block - 1));
    }

    public void UseAll() => Count = Jobs.Length;

    /// <summary>Takes a column out of use, by exchanging it with the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Retire(int column)
    {
        Count--;
        (Jobs[column], Jobs[Count]) = (Jobs[Count], Jobs[column]);
        var one = this[column];
        var other = this[Count];
        for (var at = 0; at < _rows * Block; at += Block)
            (one[at], other[at]) = (other[at], one[at]);
    }
}

internal readonly unsafe struct ColumnTimes<TLanes>(float* column) : ITimes<TLanes>
    where TLanes : struct, ILanes<TLanes, float>
{
    public TLanes this[int machine]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Load(column + machine * JobColumns.Block);
    }
}
