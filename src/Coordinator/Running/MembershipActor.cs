using Akka.Actor;
using Akka.Cluster;
using Serilog;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>
/// Takes the place of a split-brain resolver. The store makes the coordinator's side the only one that counts, so the
/// coordinator downs whoever is unreachable and never itself; a downed worker joins again as a new member.
/// </summary>
internal sealed class MembershipActor : ReceiveActor
{
    private readonly Cluster _cluster = Cluster.Get(Context.System);

    public MembershipActor(TaskCompletionSource expelled)
    {
        Receive<ClusterEvent.UnreachableMember>(unreachable =>
        {
            if (unreachable.Member.Address == _cluster.SelfAddress)
                return;
            Log.Debug("Downing {Address}, which some node cannot reach", unreachable.Member.Address);
            _cluster.Down(unreachable.Member.Address);
        });
        _cluster.RegisterOnMemberRemoved(() => expelled.TrySetResult());
    }

    protected override void PreStart() =>
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.UnreachableMember));
}
