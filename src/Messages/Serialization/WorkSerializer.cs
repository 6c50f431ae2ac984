using System.Collections.Frozen;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using ExperimentGrid.Messages.Transfers;
using MessagePack;
using MessagePack.Resolvers;

namespace ExperimentGrid.Messages.Serialization;

/// <summary>MessagePack for a closed list of types. A manifest is a key into it, never a type to load.</summary>
internal sealed class WorkSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private static readonly MessagePackSerializerOptions Options =
        StandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData);

    private static readonly FrozenDictionary<string, Type> Types = new[]
    {
        typeof(RegisterWorker),
        typeof(WorkerRefused),
        typeof(WorkerAccepted),
        typeof(Exchange),
        typeof(ExchangeAnswered),
        typeof(RegistrationLapsed),
        typeof(CoordinatorBusy),
        typeof(ExperimentEnded),
        typeof(WorkerLeft),
        typeof(Parcel),
        typeof(ParcelReady),
        typeof(Fetch),
        typeof(Piece),
        typeof(RunApart),
        typeof(StartedApart),
        typeof(ReachedApart),
        typeof(EndedApart),
    }.ToFrozenDictionary(type => type.Name);

    public override int Identifier => 7101;

    /// <summary>Has the code for each type made now, and not when the first message waits for it.</summary>
    public static void WarmUp()
    {
        Type[] parts = [typeof(Method), typeof(Lease), typeof(Outcome), typeof(CellResult), typeof(Holdings)];
        foreach (var type in Types.Values.Concat(parts))
            MessagePackSerializer.Serialize(type, obj: null, Options);
    }

    public static byte[] Write(object message) =>
        MessagePackSerializer.Serialize(message.GetType(), message, Options);

    public static IWorkMessage Read(ReadOnlyMemory<byte> bytes, string manifest)
    {
        try
        {
            var type = Types.GetValueOrDefault(manifest);
            var message = type is null ? null : MessagePackSerializer.Deserialize(type, bytes, Options);
            return message as IWorkMessage
                ?? throw new SerializationException($"'{manifest}' is not a message of this protocol.");
        }
        catch (MessagePackSerializationException error)
        {
            throw new SerializationException($"A '{manifest}' message is damaged.", error);
        }
    }

    public override string Manifest(object o) => o.GetType().Name;

    public override byte[] ToBinary(object obj) => Write(obj);

    public override object FromBinary(byte[] bytes, string manifest) => Read(bytes, manifest);
}
