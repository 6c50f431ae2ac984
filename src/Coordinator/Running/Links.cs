using System.Collections.Concurrent;
using Akka.Actor;
using ExperimentGrid.Coordinator.Leasing;
using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Transfers;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>The way to one worker. It outlives a connection, so that a large delivery goes on over the next.</summary>
internal sealed class Link(Holder holder, IActorRef peer)
{
    public Holder Holder => holder;

    public IActorRef Peer { get; set; } = peer;

    public Courier Courier { get; } = new(TimeProvider.System);

    public void Send(IWorkMessage message, IActorRef sender) =>
        Peer.Tell(holder.IsLocal ? message : Courier.Wrap(message), sender);
}

/// <summary>The links to the registered workers.</summary>
internal sealed class Links
{
    private readonly Dictionary<Holder, Link> _byHolder = [];
    private readonly ConcurrentDictionary<IActorRef, Link> _byPeer = [];

    public IEnumerable<Link> All => _byHolder.Values;

    /// <summary>Any thread may ask for these.</summary>
    public IEnumerable<IActorRef> Peers => _byPeer.Keys;

    public Link? Find(IActorRef peer) => _byPeer.GetValueOrDefault(peer);

    public Link Connect(Holder holder, IActorRef peer)
    {
        if (!_byHolder.TryGetValue(holder, out var link))
        {
            link = new Link(holder, peer);
            _byHolder[holder] = link;
        }
        if (!link.Peer.Equals(peer))
        {
            _byPeer.TryRemove(link.Peer, out _);
            link.Peer = peer;
            link.Courier.Reconnect();
        }
        _byPeer[peer] = link;
        return link;
    }

    public void KeepOnly(Func<Holder, bool> isRegistered)
    {
        foreach (var link in All.Where(link => !isRegistered(link.Holder)).ToList())
        {
            _byHolder.Remove(link.Holder);
            if (Find(link.Peer) == link)
                _byPeer.TryRemove(link.Peer, out _);
        }
    }
}
