using ExperimentGrid.Solvers.Model;

namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>
/// Judges a schedule from its operations and the instance's data alone. A job may visit a machine twice, and times may
/// be 0, so an operation is known by its index and never by its machine or its start.
/// </summary>
internal static class JobShopChecker
{
    public static void Check(JobShopInstance shop, Checker checker)
    {
        var found = new Operation?[shop.Operations];
        foreach (var operation in checker.Listed)
        {
            var exists = operation.Index >= 0 && operation.Index < shop.RouteLength(operation.Job);
            if (!exists)
                throw Refusal(shop, operation, "does not exist");
            var number = shop.FirstOperation[operation.Job] + operation.Index;
            if (found[number] is not null)
                throw Refusal(shop, operation, "is scheduled twice");
            RequireOption(shop, operation, number);
            found[number] = operation;
        }
        for (var job = 0; job < shop.Jobs; job++)
            RequireRoute(shop, job, found.AsSpan(shop.FirstOperation[job], shop.RouteLength(job)));
        RequireOneAtATime(shop, checker.ByMachine);
    }

    private static void RequireOption(JobShopInstance shop, Operation operation, int number)
    {
        var first = shop.FirstOption[number];
        var option = Array.IndexOf(shop.MachineOf, operation.Machine, first, shop.FirstOption[number + 1] - first);
        if (option < 0)
            throw Refusal(shop, operation, "cannot run there");
        if (operation.End - operation.Start != shop.TimeOf[option])
            throw Refusal(shop, operation, "does not last its processing time");
    }

    private static void RequireRoute(JobShopInstance shop, int job, ReadOnlySpan<Operation?> route)
    {
        long previousEnd = 0;
        for (var index = 0; index < route.Length; index++)
        {
            if (route[index] is not { } operation)
                throw new InvalidScheduleException($"operation {index + 1} of job {shop.JobIds[job]} is missing");
            if (operation.Start < previousEnd)
                throw Refusal(shop, operation, $"starts before operation {index} has ended");
            previousEnd = operation.End;
        }
    }

    private static void RequireOneAtATime(JobShopInstance shop, Operation[] byMachine)
    {
        for (var position = 1; position < byMachine.Length; position++)
        {
            var earlier = byMachine[position - 1];
            var later = byMachine[position];
            if (later.Machine == earlier.Machine && later.Start < earlier.End)
                throw Refusal(shop, later, $"overlaps {Name(shop, earlier)}");
        }
    }

    private static string Name(JobShopInstance shop, Operation operation) =>
        $"operation {operation.Index + 1L} of job {shop.JobIds[operation.Job]}";

    private static InvalidScheduleException Refusal(JobShopInstance shop, Operation operation, string rule) =>
        new($"{Name(shop, operation)} on machine {operation.Machine + 1} {rule}");
}
