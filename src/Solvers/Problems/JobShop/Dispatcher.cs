namespace ExperimentGrid.Solvers.Problems.JobShop;

/// <summary>Of the operations in a machine's queue, the one with the lowest value goes first.</summary>
/// <param name="option">An operation on its machine.</param>
/// <param name="ready">When it joined the queue.</param>
internal delegate double Priority(int option, long ready);

/// <summary>
/// Simulates the shop, in which no machine idles while an operation waits for it. An operation that becomes ready joins
/// the queue where it would end first if it were served last. Ties go to the lower machine, and to the earlier job.
/// </summary>
internal sealed class Dispatcher
{
    private readonly JobShopInstance _shop;
    private readonly Priority _priority;
    private readonly PriorityQueue<int, (double Priority, int Option)>[] _queues;
    private readonly PriorityQueue<Event, (long Time, bool IsChoice, int Subject)> _events = new();

    // When each machine will have done all that has joined its queue.
    private readonly long[] _clearAt;

    // Whether an event is pending at which the machine chooses its next operation.
    private readonly bool[] _willChoose;
    private readonly List<int> _order;

    private Dispatcher(JobShopInstance shop, Priority priority)
    {
        _shop = shop;
        _priority = priority;
        _queues = [.. Enumerable.Range(0, shop.Machines).Select(_ => new PriorityQueue<int, (double, int)>())];
        _clearAt = new long[shop.Machines];
        _willChoose = new bool[shop.Machines];
        _order = new(shop.Operations);
    }

    /// <summary>Gives a <see cref="DispatchOrder"/>.</summary>
    public static int[] Run(JobShopInstance shop, Priority priority) => new Dispatcher(shop, priority).Simulate();

    /// <summary>Every machine prefers the job that comes first in an order.</summary>
    public static int[] ByJobOrder(JobShopInstance shop, int[] jobOrder)
    {
        var rank = new int[shop.Jobs];
        for (var position = 0; position < jobOrder.Length; position++)
            rank[jobOrder[position]] = position;
        return Run(shop, (option, _) => rank[shop.JobOf[shop.OperationOf[option]]]);
    }

    private int[] Simulate()
    {
        for (var job = 0; job < _shop.Jobs; job++)
            Expect(new(_shop.Releases[job], IsChoice: false, _shop.FirstOperation[job]));
        while (_events.TryDequeue(out var next, out _))
        {
            if (next.IsChoice)
                Choose(next.Subject, next.Time);
            else
                Arrive(next.Subject, next.Time);
        }
        return [.. _order];
    }

    // At one instant, all arrivals come before any choice.
    private void Expect(Event next) => _events.Enqueue(next, (next.Time, next.IsChoice, next.Subject));

    private void Arrive(int operation, long now)
    {
        var best = _shop.FirstOption[operation];
        for (var option = best + 1; option < _shop.FirstOption[operation + 1]; option++)
        {
            if (EndIfLast(option, now) < EndIfLast(best, now))
                best = option;
        }
        var machine = _shop.MachineOf[best];
        _clearAt[machine] = EndIfLast(best, now);
        _queues[machine].Enqueue(best, (_priority(best, now), best));
        if (!_willChoose[machine])
            Expect(new(now, IsChoice: true, machine));
        _willChoose[machine] = true;
    }

    private long EndIfLast(int option, long now) =>
        Math.Max(now, _clearAt[_shop.MachineOf[option]]) + _shop.TimeOf[option];

    private void Choose(int machine, long now)
    {
        _willChoose[machine] = _queues[machine].TryDequeue(out var option, out _);
        if (!_willChoose[machine])
            return;
        _order.Add(option);
        var end = now + _shop.TimeOf[option];
        Expect(new(end, IsChoice: true, machine));
        var operation = _shop.OperationOf[option];
        if (operation + 1 < _shop.FirstOperation[_shop.JobOf[operation] + 1])
            Expect(new(end, IsChoice: false, operation + 1));
    }

    /// <param name="Subject">The machine that chooses, or the operation that arrives.</param>
    private readonly record struct Event(long Time, bool IsChoice, int Subject);
}
