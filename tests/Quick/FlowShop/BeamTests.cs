using CsCheck;
using ExperimentGrid.Solvers.Model;
using ExperimentGrid.Solvers.Problems.FlowShop;
using ExperimentGrid.Solvers.Searches;
using ExperimentGrid.Solvers.Vectors;
using ExperimentGrid.Tests.Solvers;

namespace ExperimentGrid.Tests.FlowShop;

[Trait("Category", "Kernel")]
public class BeamTests
{
    [Fact]
    public void A_beam_that_drops_nothing_proves_the_enumerated_optimum() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int).Holds(120, each =>
        {
            var shop = Suited(Draw.Stream(each.Item2), each.Item1, most: 99);
            var optimum = Shops.Optimum(shop);
            var beam = Beam.For(shop);
            Assert.Equal(optimum, ShopTiming.Value(shop, beam.Run(1024, optimum + 1, Draw.NoLimit)));
            Assert.True(beam.WasComplete && beam.IsExact);
        });

    [Fact]
    public void A_beam_in_lanes_builds_the_sequence_of_the_scalar_one() =>
        Gen.Select(Gen.Int[2, 45], Gen.Int, Gen.Int[1, 12]).Holds(60, each =>
        {
            var (jobs, seed, width) = each;
            var shop = Suited(Draw.Stream(seed), jobs);
            var bound = 2 * ShopTiming.Value(shop, Sequences.Identity(jobs)) + 1;
            var plain = Beam.Create<OneFloat>(shop).Run(width, bound, Draw.NoLimit);
            Assert.Equal(Sequences.Identity(jobs), plain.Order());
            Assert.Equal(plain, Beam.For(shop).Run(width, bound, Draw.NoLimit));
            Assert.Equal(plain, Beam.Create<PortableLanes<float>>(shop).Run(width, bound, Draw.NoLimit));
        });

    [Fact]
    public void The_candidates_are_those_that_sorting_would_keep() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[0, 200], Gen.Int).Holds(100, each =>
        {
            var (width, count, seed) = each;
            var random = Draw.Stream(seed);
            var guides = Enumerable.Range(0, count).Select(_ => (float)random.Between(0, 30)).ToList();
            var candidates = new Candidates(width);
            for (var child = 0; child < count; child++)
                candidates.Offer(guides[child], (uint)child);
            var kept = candidates.Best().ToArray().Select(key => (int)(uint)key);
            Assert.Equal(Sequences.SortedBy(count, child => guides[child]).Take(width).Order(), kept.Order());
            Assert.Equal(count > width, candidates.Overflowed);
        });

    [Fact]
    public void Times_that_floats_would_round_prove_nothing()
    {
        var beam = new WideningBeam(Shops.Uniform("jobs=3 processing=100000000..100000009"));
        while (!beam.HasEnded)
            beam.RunNext(long.MaxValue / 4, Draw.NoLimit);
        Assert.False(beam.HasProof);
    }

    [SkippableTheory]
    [InlineData("makespan", 1278)]
    [InlineData("flow-time", 14033)]
    public void Beam_search_reaches_the_published_optimum_of_ta001(string objective, int optimum)
    {
        Places.RequireSwitch("EXPGRID_TEST_SLOW", "It runs wide beams.");
        var shop = Draw.Generate("flow-shop", "taillard", $"objective={objective}");
        Assert.Equal(optimum, Draw.Objective(shop, "beam", "rounds=14"));
    }

    [Fact]
    public void Auto_ends_once_it_has_a_proof()
    {
        var shop = Draw.Generate("flow-shop", "taillard", "");
        var found = Draw.Solve(shop, "auto", "rounds=100000").Incumbent;
        Assert.Equal(1278, found.Objective);
        Assert.InRange(found.Rounds, 1, 99_999);
    }

    [Theory]
    [InlineData("")]
    [InlineData("setups=1..9")]
    [InlineData("objective=flow-time")]
    [InlineData("objective=tardiness tardiness-factor=0.4")]
    public void Auto_searches_nothing_before_its_clock_runs(string options)
    {
        var shop = Shops.Uniform(options);
        var search = AutoChoice.Begin(shop, new(long.MaxValue, Draw.NoLimit, Draw.Stream(1)));
        Assert.Equal(ShopTiming.Value(shop, ShopRules.Priorities(shop)), search.Best);
    }

    [Theory]
    [InlineData("", "bidirectional beam search", "Libralesso")]
    [InlineData("objective=flow-time", "forward beam search", "Libralesso")]
    [InlineData("objective=tardiness tardiness-factor=0.4", "annealing", "Kirkpatrick")]
    [InlineData("links=no-wait", "tour", "Wismer")]
    public void Auto_names_and_cites_what_it_runs(string options, string name, string author)
    {
        var method = AutoChoice.Method(Shops.Uniform(options));
        Assert.Contains(name, method.Name);
        Assert.Contains(author, method.Citation);
    }

    // One in three is a plain line of buffers, whose beam has two sides.
    private static ShopInstance Suited(SplitMix64 random, int jobs, long? most = null)
    {
        var shop = Shops.Any(random, jobs, random.Pick([Objective.Makespan, Objective.FlowTime]), most);
        var times = Enumerable.Range(0, jobs).Select(job => shop.Times(job).ToArray().Select(time => (decimal)time));
        return random.Between(0, 2) == 0 ? ShopInstance.Numbered(times.Select(Enumerable.ToArray), null) : shop;
    }
}
