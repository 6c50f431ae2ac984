using ExperimentGrid.Formats.Parameters;
using ExperimentGrid.Solvers;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Tests.Plugins;

/// <summary>A released plug-in keeps working when one of its names comes to be built in.</summary>
public class NamesakeTests : PluginSandbox
{
    private const string Drawn = "jobs=4 machines=2";

    [Theory]
    [InlineData("job-shop")]
    [InlineData("parallel-machines")]
    public void A_plug_ins_problem_takes_the_place_of_a_built_in_one_with_all_its_parts(string name)
    {
        var problem = With(registry => registry.AddProblem(new Namesake(name))).Find(name);
        Assert.Equal("the plug-in's", problem.Summary);
        Assert.Equal(["tabu", "sa", "ils", "given", "random", "command"], problem.Solvers.Select(each => each.Name));
        Assert.Empty(problem.Generators);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("beam")]
    [InlineData("mwkr")]
    public void A_plug_ins_search_takes_the_place_of_a_later_solver_on_every_problem(string name)
    {
        var registry = With(each => each.AddSearch(name, "the plug-in's", _ => null));
        foreach (var problem in registry.Problems.Where(each => each.IsChecked))
        {
            Assert.Equal("the plug-in's", problem.FindSolver(name).Note.Name);
            var stored = Catalogue.Stored(problem.Name, problem.Description, []);
            Assert.Equal("the plug-in's", stored.FindSolver(name).Note?.Name);
        }
    }

    [Fact]
    public void A_plug_ins_neighbourhood_takes_the_place_of_a_later_one()
    {
        var registry = With(each => each.AddNeighbourhood(null, "shift", _ => null));
        var neighbourhoods = registry.Find("parallel-machines").Parts.Neighbourhoods;
        Assert.NotNull(Assert.Single(neighbourhoods, part => part.Name == "shift").Plugin);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("tabu")]
    public void A_plug_ins_objective_takes_the_place_of_a_later_one_and_is_what_is_minimised(string solver)
    {
        var problem = With(registry => registry.AddObjective(new LateStart())).Find("parallel-machines");
        var instance = problem.Parts.WithObjective(Draw.Generate(problem.Name, "vallada", Drawn), "flow-time");
        var run = Solve(problem, instance, solver, "rounds=20");
        Assert.Equal(-run.Incumbent.Schedule.Max(each => each.Start), run.Evaluation.Objective);
        Assert.True(run.Evaluation.Objective < Solve(problem, instance, "spt").Evaluation.Objective);
    }

    private sealed class LateStart : Objective
    {
        public override string Name => "flow-time";

        public override long Evaluate(Instance instance, ReadOnlySpan<Operation> schedule) =>
            -schedule.ToArray().Max(each => each.Start);
    }

    private sealed class Namesake(string name) : Problem
    {
        public override string Name => name;

        public override string Summary => "the plug-in's";

        public override IReadOnlyList<Objective> Objectives => [ExperimentGrid.Solvers.Model.Objective.Makespan];

        protected override IEnumerable<Instance> Parse(string text, Settings options) => [];
    }
}
