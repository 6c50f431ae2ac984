using CsCheck;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.FlowShop;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Tests.Solvers;

namespace ExperimentGrid.Tests.FlowShop;

[Trait("Category", "Kernel")]
public class MoveValuesTests
{
    // Above 32 jobs, the widest vector no longer holds a lane for each position.
    private static readonly Gen<int> Jobs = Gen.Frequency((3, Gen.Int[2, 12]), (1, Gen.Int[33, 70]));

    [Fact]
    public void Lanes_give_the_plain_value_of_each_insertion_and_swap() =>
        Gen.Select(Jobs, Gen.Int, Gen.Bool).Holds(300, each =>
        {
            var (jobs, seed, portable) = each;
            var random = Draw.Stream(seed);
            var shop = Shops.Any(random, jobs);
            var lanes = MoveValues.For(shop, portable);
            var sequence = random.Permutation(jobs);

            // Several times over, since the heads and tails of one call are kept for the next.
            for (var step = 0; step < 3; step++)
            {
                var from = random.Between(0, jobs - 2);
                var first = random.Between(0, jobs - 1);
                var values = new long[random.Between(1, jobs - first)];
                lanes.Insert([.. sequence[..from], .. sequence[(from + 1)..]], sequence[from], first, values);
                Assert.Equal(values.Select((_, lane) => Plain(Move.Insertion(from, first + lane))), values);

                first = random.Between(from + 1, Math.Max(from + 1, jobs - 40));
                values = new long[jobs - first];
                lanes.Swap(sequence, from, first, values);
                Assert.Equal(values.Select((_, lane) => Plain(Move.Swap(from, first + lane))), values);
                Move.Insertion(from, random.Between(0, jobs - 1)).Apply(sequence);
            }

            long Plain(Move move) => ShopTiming.Value(shop, KernelTests.Moved(sequence, move));
        });

    [Fact]
    public void No_sequence_ends_after_the_bound_that_chooses_the_lanes() =>
        Gen.Select(Gen.Int[1, 4], Gen.Int).Holds(200, each =>
        {
            var shop = Shops.Any(Draw.Stream(each.Item2), each.Item1, Objective.Makespan);
            var latest = Draw.Permutations(shop.Jobs).Max(sequence => ShopTiming.Value(shop, sequence));
            Assert.True(latest <= MoveValues.LatestEnd(shop));
        });

    [SkippableFact]
    public void Tabu_search_and_annealing_go_the_plain_way_under_any_objective()
    {
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "It runs many plain searches.");
        Gen.Select(Gen.Int[1, 9], Gen.Int, Gen.OneOf("adjacent", "swap", "insertion", "reeves")).Holds(150, each =>
        {
            var (jobs, seed, moves) = each;
            var shop = Shops.Any(Draw.Stream(seed), seed % 20 == 0 ? 34 : jobs);
            var name = moves == "reeves" || seed % 3 != 0 ? "tabu" : "sa";
            var solver = (NeighbourhoodSolver)shop.Problem.FindSolver(name);
            var settings = solver.Resolve(Draw.Settings($"start=random neighbourhood={moves}"));
            Assert.Equal(Reached(new PlainNeighbourhood(Fast())), Reached(Fast()));

            Neighbourhood Fast() => solver.CreateNeighbourhood(new(shop, settings, 1, [], default), Draw.NoLimit);

            int[] Reached(Neighbourhood neighbourhood)
            {
                solver.Begin(neighbourhood, settings, new(long.MaxValue, Draw.NoLimit, Draw.Stream(seed))).AdvanceTo(4);
                return [.. neighbourhood.Solution.Encoding];
            }
        });
    }

    [Fact]
    public void A_job_is_added_at_its_first_best_place() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int).Holds(100, each =>
        {
            var random = Draw.Stream(each.Item2);
            var shop = Shops.Any(random, each.Item1);
            var some = random.Permutation(shop.Jobs)[..random.Between(1, shop.Jobs)];
            var all = some.Select((_, to) =>
                new Placement(to, ShopTiming.Value(shop, KernelTests.Moved(some, Move.Insertion(0, to))))
            );
            Assert.Equal(all.MinBy(place => place.Value), new GeneralPlacer(shop).Add(some.AsSpan(1), 0, some[0], 0));
        });
}
