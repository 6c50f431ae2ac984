using System.Numerics;
using System.Runtime.CompilerServices;
using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Searches;

/// <summary>Accepts a step that is worse by d with a probability of about exp(-d / temperature).</summary>
internal static class MetropolisCriterion
{
    private const int Samples = 100;
    private const double LogOfTwo = 0.6931;

    /// <summary>Draws a number only for a step that is worse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Accepts(long current, long candidate, double temperature, RandomStream random) =>
        candidate <= current || Accepts(candidate - current, temperature, random);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Accepts(double change, double temperature, RandomStream random)
    {
        if (change <= 0)
            return true;

        // The test is d <= -T ln u. The logarithm is interpolated between powers of two, because Math.Log differs in
        // its last bit from one system to the next.
        var draw = random.Next() | 1;
        var zeros = BitOperations.LeadingZeroCount(draw);
        var mantissa = (draw << zeros >> 11) / (double)(1L << 52);
        return change <= temperature * LogOfTwo * (zeros + 2 - mantissa);
    }

    /// <summary>
    /// The mean size of the changes that random moves would make to the objective, leaving out those that make none.
    /// It is the unit of temperature, so that one setting suits every problem and scale.
    /// </summary>
    public static double TypicalChange(SearchContext context)
    {
        double total = 0;
        var changes = 0;
        for (var sample = 0; sample < Samples && !context.Interrupted(); sample++)
        {
            if (context.Neighbourhood.Sample(context.Random) is not { } move)
                break;
            var value = context.Neighbourhood.Value(move);
            if (value == Solution.Infeasible || value == context.Solution.Value)
                continue;
            total += Math.Abs(value - context.Solution.Value);
            changes++;
        }
        return changes == 0 ? 1 : total / changes;
    }
}
