using ExperimentGrid.Solvers.Conformance;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.JobShop;
using ExperimentGrid.Solvers.Problems.JobShop.Auto;
using ExperimentGrid.Solvers.Problems.JobShop.Graph;

namespace ExperimentGrid.Tests.JobShop;

/// <summary>Holds each fast evaluator to plain code.</summary>
[Trait("Category", "Kernel")]
public class JobShopKernelTests
{
    [Theory]
    [MemberData(nameof(Shops.Objectives), MemberType = typeof(Shops))]
    public void The_neighbourhoods_value_and_choose_moves_as_decoding_in_full_does(string objective) =>
        Assert.All(Enumerable.Range(0, objective == "makespan" ? 18 : 6), seed =>
        {
            var shop = Shops.Any(seed, jobs: 5, longestRoute: 4, objective);
            var random = Draw.Stream(seed);
            var solution = new JobShopSolution(shop, Shops.RandomOrder(shop, random));
            var neighbourhood = new CriticalNeighbourhood(solution, (BlockMoves)(seed % 3));
            new NeighbourhoodCheck(neighbourhood, random, Draw.NoLimit).Run();
        });

    // The path is job 1, then jobs 1 to 4 on the second machine, then job 4. Those four stand at positions 2 to 5.
    [Theory]
    [InlineData("n1", "2>3 3>4 4>5")]
    [InlineData("n5", "2>3 4>5")]
    [InlineData("n7", "2>3 2>4 2>5 3>5 4>2 4>5 5>2 5>3")]
    public void Each_neighbourhood_has_the_moves_of_its_paper(string name, string moves)
    {
        var shop = Shops.Parse("4 3\n0 1 1 2\n1 2\n1 2\n1 2 2 1", "format=standard");
        var solution = new JobShopSolution(shop, [0, 1, 2, 3, 4, 5]);
        var listed = new CriticalNeighbourhood(solution, Enum.Parse<BlockMoves>(name, ignoreCase: true)).List();
        Assert.Equal(moves, string.Join(' ', listed.Select(move => $"{move.From}>{move.To}").Order()));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("\"release\": 5,", "0>1")]
    public void N5_swaps_at_the_front_of_the_first_block_only_after_a_release(string release, string moves)
    {
        var shop = Draw.Json(Shops.Problem, $$"""
            {"jobs": [{{{release}} "operations": [{"machine": 1, "processing": 2}]},
                      {"operations": [{"machine": 1, "processing": 2}]}]}
            """);
        var solution = new JobShopSolution((JobShopInstance)shop, [0, 1]);
        var listed = new CriticalNeighbourhood(solution, BlockMoves.N5).List();
        Assert.Equal(moves, string.Join(' ', listed.Select(move => $"{move.From}>{move.To}")));
    }

    [Fact]
    public void The_graph_follows_any_move_and_refuses_exactly_those_that_close_a_cycle()
    {
        var outcomes = new HashSet<bool>();
        for (var seed = 0; seed < 30; seed++)
        {
            var shop = Shops.Any(seed, jobs: 5, longestRoute: 4);
            var random = Draw.Stream(seed);
            var graph = new DisjunctiveGraph(shop);
            graph.Load(Shops.RandomOrder(shop, random));
            for (var step = 0; step < 30; step++)
            {
                var before = PlainGraph.Sequences(graph);
                var move = PlainGraph.RandomMove(graph, random);
                var expected = PlainGraph.SequencesAfter(graph, move);
                var isAcyclic = MachineSequences.ToDispatchOrder(shop, expected) is not null;
                Assert.Equal(isAcyclic, graph.TryMove(move));
                graph.UpdateHeads();
                graph.UpdateTails();
                Assert.Equal(isAcyclic ? expected : before, PlainGraph.Sequences(graph));
                Assert.Equal(PlainGraph.TimesInFull(graph), PlainGraph.Times(graph));
                outcomes.Add(isAcyclic);
            }
        }
        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void Auto_chooses_the_move_with_the_lowest_plain_estimate() =>
        Assert.All(Enumerable.Range(1, 40), seed =>
        {
            // Times that differ in their ninth digit are all one to single precision.
            var times = seed % 5 < 2 ? "999999900..999999999" : "1..99";
            var shape = $"jobs={(seed > 34 ? 30 : 8)} machines=5 options=1..{1 + seed % 3} release=0..{seed % 2 * 99}";
            var shop = Shops.Generate($"{shape} processing={times}", seed);
            var random = Draw.Stream(seed);
            var graph = new DisjunctiveGraph(shop);
            var path = new LongestPath(graph);
            var chooser = new MoveChooser(graph, new(shop.MachineOf.Length), random) { WorkWeight = seed % 4 };
            graph.Load(Shops.RandomOrder(shop, random));
            for (var step = 0; step < 10; step++)
            {
                path.TraceCritical(graph.Makespan(), fromJob: 0, coins: 0);
                var chosen = chooser.Choose(path, best: 0);
                Assert.Equal(PlainGraph.LowestEstimate(graph, chooser.WorkWeight), chooser.Estimate);
                if (chosen is not { } move)
                    return;
                Assert.Equal(PlainGraph.Estimate(graph, move, chooser.WorkWeight), chooser.Estimate);
                Assert.True(graph.TryMove(move));
                graph.UpdateHeads();
                graph.UpdateTails();
            }
        });

    [Theory]
    [MemberData(nameof(Shops.Objectives), MemberType = typeof(Shops))]
    public void The_local_searches_of_auto_keep_the_true_value_of_their_best_order(string objective) =>
        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            var shop = Shops.Any(seed, jobs: 7, longestRoute: 5, objective);
            var random = Draw.Stream(seed);
            Improver improver =
                shop.Goal == Goal.Makespan ? new MakespanTabu(shop, random) : new SumAnnealing(shop, random);
            var start = Shops.RandomOrder(shop, random);
            improver.Start(start);
            for (var step = 0; step < 300; step++)
                improver.Step();
            Assert.Equal(shop.Check(DispatchOrder.Schedule(shop, improver.BestOrder)).Objective, improver.Best);
            Assert.True(improver.Best < DispatchOrder.Value(shop, start) || improver.Best == LowerBound.Of(shop));
        });
}
