using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using ExperimentGrid.Messages.Security;
using ExperimentGrid.Messages.Serialization;

namespace ExperimentGrid.Messages.Nodes;

/// <summary>The Akka settings of both ends. docs/architecture.md says why they are not the defaults.</summary>
internal static class ActorSystems
{
    /// <summary>A thread of its own, for an actor that waits for the disk.</summary>
    public const string OwnThread = "expgrid.own-thread";

    private const string Name = "expgrid";

    private const string Common = """
        expgrid.own-thread { type = PinnedDispatcher, executor = fork-join-executor }
        akka {
          scheduler.implementation = "ExperimentGrid.Messages.Nodes.TimerScheduler, ExperimentGrid.Messages"
          loglevel = INFO
          stdout-loglevel = OFF
          stdout-logger-class = "ExperimentGrid.Messages.Nodes.EdgeLogger, ExperimentGrid.Messages"
          loggers = ["Akka.Logger.Serilog.SerilogLogger, Akka.Logger.Serilog"]
          logger-startup-timeout = 60s
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown { run-by-clr-shutdown-hook = off, run-by-actor-system-terminate = off }
        }
        """;

    private const string Clustered = """
        akka.actor {
          provider = cluster
          serializers {
            work = "ExperimentGrid.Messages.Serialization.WorkSerializer, ExperimentGrid.Messages"
            diagnostic = "ExperimentGrid.Messages.Serialization.DiagnosticSerializer, ExperimentGrid.Messages"
            json = "ExperimentGrid.Messages.Serialization.NoJsonSerializer, ExperimentGrid.Messages"
            proto = "ExperimentGrid.Messages.Serialization.NoProtobufSerializer, ExperimentGrid.Messages"
            daemon-create = "ExperimentGrid.Messages.Serialization.NoDeploymentSerializer, ExperimentGrid.Messages"
          }
          serialization-bindings {
            "ExperimentGrid.Messages.IWorkMessage, ExperimentGrid.Messages" = work
            "ExperimentGrid.Messages.WorkerNoted, ExperimentGrid.Messages" = diagnostic
          }
        }
        akka.remote {
          untrusted-mode = on
          trusted-selection-paths = [
            "/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver", "/user/coordinator/singleton"
          ]
          retry-gate-closed-for = 1s
          startup-timeout = 60s
          flush-wait-on-shutdown = 1s
          handshake-timeout = 60s
          transport-failure-detector.heartbeat-interval = 20s
          dot-netty.tcp {
            transport-class = "ExperimentGrid.Messages.Nodes.StarTransport, ExperimentGrid.Messages"
            public-port = 1
            enable-ssl = true
            connection-timeout = 60s
            batching.enabled = false
          }
        }
        akka.cluster {
          downing-provider-class = ""
          periodic-tasks-initial-delay = 10ms
          retry-unsuccessful-join-after = 1s
          run-coordinated-shutdown-when-down = off
          singleton.role = coordinator
          singleton-proxy {
            role = coordinator
            singleton-identification-interval = 200ms
            buffer-size = 1
            log-singleton-identification-failure = off
          }
        }
        """;

    // The coordinator watches every member, and gossips to those that are behind.
    private const string Hub = """
        akka.remote.dot-netty.tcp.public-hostname = coordinator
        akka.cluster {
          roles = [coordinator]
          leader-actions-interval = 100ms
          gossip-interval = 200ms
          gossip-different-view-probability = 1.0
          failure-detector {
            monitored-by-nr-of-members = 100000
            heartbeat-interval = 10s
            expected-response-after = 10s
            acceptable-heartbeat-pause = 60s
          }
        }
        """;

    // A worker answers the coordinator's gossip and heartbeats. It sends none itself, and so complains of nobody.
    // Its other timers are slow too, since waking for them is most of what a waiting worker costs.
    private const string Spoke = """
        akka.remote {
          system-message-ack-piggyback-timeout = 60s
          watch-failure-detector { heartbeat-interval = 20d, unreachable-nodes-reaper-interval = 20d }
        }
        akka.cluster {
          roles = [worker]
          leader-actions-interval = 20d
          gossip-interval = 20d
          unreachable-nodes-reaper-interval = 20d
          failure-detector.heartbeat-interval = 20d
        }
        """;

    /// <summary>It sorts before every worker's address, which makes the coordinator the cluster's leader.</summary>
    public static Address Coordinator { get; } = new("akka.ssl.tcp", Name, "coordinator", 1);

    /// <summary>Opens no socket.</summary>
    public static ActorSystem Local() => ActorSystem.Create(Name, ConfigurationFactory.ParseString(Common));

    /// <summary>
    /// Most of the time that a first actor system takes goes into compiling Akka's code. This has that done on a second
    /// core, while the caller reads its files.
    /// </summary>
    public static void WarmUp() => Task.Run(() => Local().Terminate());

    /// <param name="bound">An IP address, at which workers connect.</param>
    public static ActorSystem CoordinatorNode(Endpoint bound, Credentials credentials) =>
        Node(Hub, new Route(), bound, credentials);

    /// <param name="bound">Akka insists on listening somewhere, although nothing connects to a worker.</param>
    public static ActorSystem WorkerNode(Route route, Endpoint bound, Credentials credentials)
    {
        var own = $"{Spoke}\nakka.remote.dot-netty.tcp.public-hostname = worker-{Guid.NewGuid():N}";
        return Node(own, route, bound, credentials);
    }

    /// <summary>A proxy that passes messages to the cluster's one coordinator, once this node is a member.</summary>
    public static IActorRef FindCoordinator(ActorSystem node) =>
        node.ActorOf(ClusterSingletonProxy.Props("/user/coordinator", ClusterSingletonProxySettings.Create(node)));

    /// <summary>Ends a system without waiting for peers that may be gone.</summary>
    public static Task StopAsync(ActorSystem system) =>
        Task.WhenAny(system.Terminate(), Task.Delay(TimeSpan.FromSeconds(5)));

    private static ActorSystem Node(string own, Route route, Endpoint bound, Credentials credentials)
    {
        Task.Run(WorkSerializer.WarmUp);
        var socket = $$"""
            akka.remote.dot-netty.tcp {
              hostname = "{{bound.Host}}"
              port = {{bound.Port}}
              dns-use-ipv6 = {{(bound.IsIPv6 ? "on" : "off")}}
            }
            """;
        var config = ConfigurationFactory
            .ParseString(own)
            .WithFallback(socket)
            .WithFallback(Clustered)
            .WithFallback(Common)
            .WithFallback(ClusterSingleton.DefaultConfig());

        // This setup alone would leave the transport in plaintext: it also takes enable-ssl above.
        var tls = new DotNettySslSetup(
            credentials.Certificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (certificate, _, _, _, _) => credentials.Trusts(certificate)
        );
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), tls, route);
        return ActorSystem.Create(Name, setup);
    }
}
