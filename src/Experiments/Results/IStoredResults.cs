using ExperimentGrid.Experiments.Racing;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Experiments.Results;

/// <summary>What a report reads of a store.</summary>
internal interface IStoredResults
{
    Matrix Matrix { get; }

    Problem Problem { get; }

    /// <summary>As far as the stored results take it; null if the matrix has none.</summary>
    Race? Race { get; }

    /// <summary>Oldest first.</summary>
    List<StoredRun> Runs();

    /// <summary>The current matrix by instance, algorithm and seed, read as it is enumerated.</summary>
    IEnumerable<CellRow> Rows();

    /// <summary>By seed, read as it is enumerated, and as if there were no race.</summary>
    IEnumerable<CellRow> Rows(InstanceRow instance, AlgorithmRow algorithm);

    Instance Instance(string hash);

    byte[] Schedule(StoredResult result);
}
