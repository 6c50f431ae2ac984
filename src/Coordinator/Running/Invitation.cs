using System.Net;
using ExperimentGrid.Formats;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Messages.Security;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>A cluster's address and credentials, and the join file in which both outlast a restart.</summary>
internal sealed record Invitation(string Path, NodeAddress Address, Credentials Credentials)
{
    /// <summary>With an output folder's own join file.</summary>
    public static Invitation Issue(string folder, Endpoint listen, Endpoint? advertise)
    {
        var path = System.IO.Path.Combine(folder, "join.json");
        JoinFile? earlier;
        try
        {
            earlier = Read(path);
        }
        catch (FormatException error)
        {
            throw new FaultException(
                $"{path} is damaged. Delete it to get a new one, and copy that to the workers.",
                error
            );
        }

        try
        {
            return Issue(path, earlier, Reserve(AtKnownPort(listen, earlier), advertise));
        }
        catch (FaultException) when (listen.Port == 0)
        {
            return Issue(path, earlier, Reserve(listen, advertise));
        }
    }

    /// <summary>
    /// With a join file that runs use in turn. A port that is taken is not exchanged for a free one: another run may
    /// have it, and the workers' copies name it.
    /// </summary>
    /// <param name="listen">Null for the address in the file.</param>
    public static Invitation Reuse(string path, Endpoint? listen, Endpoint? advertise)
    {
        var place = new Place(path);
        JoinFile? earlier;
        try
        {
            earlier = Directory.Exists(path) ? throw new FormatException("this is a folder.") : Read(path);
        }
        catch (FormatException error)
        {
            throw new InputException(place, error.Message);
        }

        if (listen is not null)
            return Issue(path, earlier, ReserveShared(path, AtKnownPort(listen, earlier), advertise));
        if (earlier is null)
            throw new InputException(place, "there is no such join file. To make it, add --listen HOST:PORT.");
        return new(path, ReserveShared(path, earlier.Coordinator, advertise: null), earlier.Credentials);
    }

    private static JoinFile? Read(string path) => File.Exists(path) ? JoinFile.Parse(File.ReadAllText(path)) : null;

    private static Invitation Issue(string path, JoinFile? earlier, NodeAddress address)
    {
        var credentials = earlier?.Credentials ?? Credentials.Create();
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
        new JoinFile(address.Advertised, credentials).Write(path);
        return new(path, address, credentials);
    }

    // Port 0 means any port, and the one that the workers already know is the best.
    private static Endpoint AtKnownPort(Endpoint listen, JoinFile? earlier) =>
        listen.Port == 0 ? listen with { Port = earlier?.Coordinator.Port ?? 0 } : listen;

    private static NodeAddress Reserve(Endpoint listen, Endpoint? advertise) =>
        NodeAddress.Reserve(listen, advertise, Dns.GetHostName());

    private static NodeAddress ReserveShared(string path, Endpoint listen, Endpoint? advertise)
    {
        try
        {
            return Reserve(listen, advertise);
        }
        catch (FaultException error)
        {
            throw new FaultException($"{error.Message} Only one run at a time can use {path}.", error);
        }
    }
}
