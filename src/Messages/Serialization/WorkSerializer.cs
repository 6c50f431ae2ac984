using System.Collections.Frozen;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using MessagePack;
using MessagePack.Resolvers;

namespace ExperimentGrid.Messages.Serialization;

/// <summary>MessagePack for a closed list of types. A manifest is a key into that list, never a type name to load.</summary>
internal sealed class WorkSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private static readonly MessagePackSerializerOptions Options = StandardResolverAllowPrivate.Options.WithSecurity(
        MessagePackSecurity.UntrustedData
    );

    private static readonly FrozenDictionary<string, Type> Types = new[]
    {
        typeof(RegisterWorker),
        typeof(WorkerRefused),
        typeof(WorkerAccepted),
        typeof(Exchange),
        typeof(ExchangeAnswered),
        typeof(RegistrationLapsed),
        typeof(ExperimentEnded),
        typeof(WorkerLeft),
        typeof(Chunk),
    }.ToFrozenDictionary(type => type.Name);

    public override int Identifier => 7101;

    public static byte[] Write(object message) => MessagePackSerializer.Serialize(message.GetType(), message, Options);

    public static IWorkMessage Read(ReadOnlyMemory<byte> bytes, string manifest)
    {
        try
        {
            return
                Types.TryGetValue(manifest, out var type) && MessagePackSerializer.Deserialize(type, bytes, Options) is IWorkMessage message
                ? message
                : throw new SerializationException($"'{manifest}' is not a message of this protocol.");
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
