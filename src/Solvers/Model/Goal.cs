namespace ExperimentGrid.Solvers.Model;

/// <summary>An instance's objective, in a form that fast code can switch on.</summary>
internal enum Goal
{
    Makespan = 1,
    FlowTime,
    Tardiness,
    WeightedTardiness,

    /// <summary>A plug-in's, or one that only a single problem has.</summary>
    Other,
}
