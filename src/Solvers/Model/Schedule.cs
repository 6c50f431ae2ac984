namespace ExperimentGrid.Solvers.Model;

/// <summary>A job's processing on one machine, after any setup. Indices count from 0; times are in the instance's units.</summary>
internal readonly record struct Operation(int Job, int Machine, long Start, long End);

/// <summary>The compact form in which a schedule travels and is stored: a count, then four varints an operation.</summary>
internal static class Schedule
{
    public static byte[] Pack(Operation[] operations)
    {
        using var bytes = new MemoryStream(8 * operations.Length + 4);
        using var writer = new BinaryWriter(bytes);
        writer.Write7BitEncodedInt(operations.Length);
        foreach (var operation in operations)
        {
            writer.Write7BitEncodedInt(operation.Job);
            writer.Write7BitEncodedInt(operation.Machine);
            writer.Write7BitEncodedInt64(operation.Start);
            writer.Write7BitEncodedInt64(operation.End - operation.Start);
        }
        return bytes.ToArray();
    }

    public static Operation[] Unpack(byte[] packed)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(packed));
            var count = reader.Read7BitEncodedInt();
            if (count < 0 || count > packed.Length / 4)
                throw new FormatException();
            var operations = new Operation[count];
            foreach (ref var operation in operations.AsSpan())
            {
                var (job, machine, start) = (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt64());
                operation = new(job, machine, start, start + reader.Read7BitEncodedInt64());
            }
            return reader.BaseStream.Position == packed.Length ? operations : throw new FormatException();
        }
        catch (Exception error) when (error is FormatException or EndOfStreamException)
        {
            throw new InvalidScheduleException("the schedule's bytes are damaged");
        }
    }
}

/// <summary>A checker's refusal. The message names the job and the rule it breaks.</summary>
internal sealed class InvalidScheduleException(string message) : Exception(message);
