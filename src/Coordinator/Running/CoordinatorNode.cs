using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using ExperimentGrid.Messages.Nodes;
using ExperimentGrid.Messages.Security;

namespace ExperimentGrid.Coordinator.Running;

/// <summary>An actor system with the coordinator in it.</summary>
/// <param name="Registrar">Where a worker in the same system registers.</param>
/// <param name="Lost">Completes if the system ends by itself, as Akka makes it after a failed outbound TLS handshake.</param>
internal sealed record CoordinatorNode(ActorSystem System, IActorRef Registrar, Task Lost) : IAsyncDisposable
{
    private const string Name = "coordinator";

    public static CoordinatorNode Alone(SweepHandle sweep)
    {
        var system = ActorSystems.Local();
        return new(system, system.ActorOf(CoordinatorActor.Props(sweep), Name), system.WhenTerminated);
    }

    /// <summary>Founds a cluster. Only the coordinator ever does, so workers cannot form one of their own.</summary>
    public static CoordinatorNode Clustered(SweepHandle sweep, NodeAddress address, Credentials credentials)
    {
        var system = ActorSystems.ClusterNode(ActorSystems.CoordinatorRole, address, credentials);
        var expelled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        system.ActorOf(Props.Create<MembershipActor>(expelled), "membership");
        system.ActorOf(
            ClusterSingletonManager.Props(
                CoordinatorActor.Props(sweep),
                PoisonPill.Instance,
                ClusterSingletonManagerSettings.Create(system)
            ),
            Name
        );
        var proxy = system.ActorOf(ClusterSingletonProxy.Props(ActorSystems.CoordinatorPath, ClusterSingletonProxySettings.Create(system)));
        Cluster.Get(system).Join(Cluster.Get(system).SelfAddress);
        return new(system, proxy, Task.WhenAny(system.WhenTerminated, expelled.Task));
    }

    public async ValueTask DisposeAsync() => await ActorSystems.StopAsync(System);
}
