using ExperimentGrid.Experiments;
using ExperimentGrid.Solvers;

namespace ExperimentGrid.Tests.Experiments;

public class StarterTests : Sandbox
{
    public static TheoryData<string> Problems =>
        [.. Catalogue.Problems.Where(problem => problem.IsChecked).Select(problem => problem.Name)];

    [Theory]
    [MemberData(nameof(Problems))]
    public void Each_problem_has_a_starter_that_is_read_without_a_warning(string problem)
    {
        var text = $"problem: {problem}\n{Catalogue.Find(problem).Starter}\n";
        Assert.Empty(ExperimentFile.Read(Write("experiment.yaml", text)).Warnings);
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void Each_problem_has_an_auto_that_names_what_it_runs(string problem)
    {
        var text = $"problem: {problem}\n{Catalogue.Find(problem).Starter}\n";
        var instance = ExperimentFile.Read(Write("experiment.yaml", text)).InstanceHandles[0].Load();
        var auto = instance.Problem.FindSolver("auto");
        Assert.NotNull(auto.Method(instance, auto.Resolve(Draw.Settings("rounds=1"))).Citation);
    }
}
