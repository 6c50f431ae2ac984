namespace ExperimentGrid.Solvers.Model;

/// <summary>A job's processing on one machine, after any setup.</summary>
/// <param name="Job">Counts from 0.</param>
/// <param name="Machine">Counts from 0.</param>
/// <param name="Start">In whole units of the instance's time scale.</param>
/// <param name="End">In whole units of the instance's time scale.</param>
public readonly record struct Operation(int Job, int Machine, long Start, long End)
{
    /// <summary>
    /// Which of its job's operations it is, from 0. Only a problem whose jobs have routes of their own need set it.
    /// </summary>
    public int Index { get; init; }
}

internal static class Schedule
{
    /// <summary>Whether its rows are to have the field <c>operation</c>.</summary>
    public static bool IsNumbered(Instance instance, Operation[] schedule) =>
        instance.NumbersOperations || Array.Exists(schedule, operation => operation.Index != 0);

    /// <summary>By machine, then time. Jobs of no length that share an instant keep their listed order.</summary>
    public static Operation[] InTimeOrder(Operation[] schedule)
    {
        var order = new (int Machine, long Start, long End, int Listed)[schedule.Length];
        for (var index = 0; index < order.Length; index++)
            order[index] = (schedule[index].Machine, schedule[index].Start, schedule[index].End, index);
        Array.Sort(order);
        return Array.ConvertAll(order, key => schedule[key.Listed]);
    }

    /// <summary>
    /// The form in which a schedule travels and is stored: a count, then four varints an operation, and then each one's
    /// index unless all are 0.
    /// </summary>
    public static byte[] Pack(Operation[] operations)
    {
        var writer = new VarintWriter(stackalloc byte[256]);
        writer.Write(operations.Length);
        foreach (var operation in operations)
        {
            writer.Write(operation.Job);
            writer.Write(operation.Machine);
            writer.Write(operation.Start);
            writer.Write(operation.End - operation.Start);
        }
        if (Array.Exists(operations, operation => operation.Index != 0))
        {
            foreach (var operation in operations)
                writer.Write(operation.Index);
        }
        return writer.ToArray();
    }

    public static Operation[] Unpack(byte[] packed)
    {
        try
        {
            var reader = new VarintReader(packed);
            var count = reader.ReadInt();
            if (count < 0 || count > packed.Length / 4)
                throw new FormatException();
            var operations = new Operation[count];
            for (var index = 0; index < count; index++)
            {
                var job = reader.ReadInt();
                var machine = reader.ReadInt();
                var start = reader.ReadLong();
                var length = reader.ReadLong();
                operations[index] = new(job, machine, start, start + length);
            }
            if (!reader.IsAtEnd)
                ReadIndices(ref reader, operations);
            return reader.IsAtEnd ? operations : throw new FormatException();
        }
        catch (FormatException)
        {
            throw new InvalidScheduleException("the schedule's bytes are damaged");
        }
    }

    private static void ReadIndices(ref VarintReader reader, Operation[] operations)
    {
        foreach (ref var operation in operations.AsSpan())
            operation = operation with { Index = reader.ReadInt() };
        if (Array.TrueForAll(operations, operation => operation.Index == 0))
            throw new FormatException();
    }
}

/// <summary>A checker's refusal. The message names the job and the rule it breaks.</summary>
internal sealed class InvalidScheduleException(string message) : Exception(message);
