using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;

namespace ExperimentGrid.Solvers.Problems.JobShop.Auto;

/// <summary>A local search that improves one start after another, a step at a time.</summary>
internal abstract class Improver(JobShopInstance shop)
{
    /// <summary>The best <see cref="DispatchOrder"/> since the last start.</summary>
    public int[] BestOrder { get; } = new int[shop.Operations];

    public long Best { get; private set; }

    protected DisjunctiveGraph Graph { get; } = new(shop);

    public void Start(int[] dispatchOrder)
    {
        Graph.Load(dispatchOrder);
        Best = long.MaxValue;
        KeepIfBest(Restart());
    }

    /// <summary>False once it has done with this start.</summary>
    public abstract bool Step();

    /// <summary>Forgets the last start, and gives the objective of the graph.</summary>
    protected abstract double Restart();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool KeepIfBest(double value)
    {
        if (value >= Best)
            return false;
        Best = (long)value;
        Graph.Save(BestOrder);
        return true;
    }
}
