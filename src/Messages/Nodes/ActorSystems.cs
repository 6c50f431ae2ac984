using System.Net;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using ExperimentGrid.Messages.Security;

namespace ExperimentGrid.Messages.Nodes;

/// <summary>The Akka settings that both ends share. docs/architecture.md says why they differ from the defaults.</summary>
internal static class ActorSystems
{
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";
    public const string CoordinatorPath = "/user/coordinator";

    /// <summary>A thread of its own, for an actor that waits for the disk.</summary>
    public const string OwnThread = "expgrid.own-thread";

    private const string Name = "expgrid";

    private const string Common = """
        expgrid.own-thread { type = PinnedDispatcher, executor = fork-join-executor }
        akka {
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
          trusted-selection-paths = ["/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver", "/user/coordinator/singleton"]
          retry-gate-closed-for = 1s
          startup-timeout = 60s
          flush-wait-on-shutdown = 1s
          dot-netty.tcp { enable-ssl = true, connection-timeout = 10s, batching.enabled = false }
        }
        akka.cluster {
          downing-provider-class = ""
          failure-detector.acceptable-heartbeat-pause = 10s
          periodic-tasks-initial-delay = 50ms
          leader-actions-interval = 100ms
          gossip-interval = 500ms
          seed-node-timeout = 1s
          retry-unsuccessful-join-after = 2s
          run-coordinated-shutdown-when-down = off
          singleton.role = coordinator
          singleton-proxy {
            role = coordinator
            singleton-identification-interval = 100ms
            buffer-size = 0
            log-singleton-identification-failure = off
          }
        }
        """;

    /// <summary>Opens no socket.</summary>
    public static ActorSystem Local() => ActorSystem.Create(Name, ConfigurationFactory.ParseString(Common));

    public static ActorSystem ClusterNode(string role, NodeAddress address, Credentials credentials)
    {
        var config = ConfigurationFactory
            .ParseString(
                $$"""
                akka.cluster.roles = [{{role}}]
                akka.remote.dot-netty.tcp {
                  hostname = "{{address.Bound.Host}}"
                  port = {{address.Bound.Port}}
                  public-hostname = "{{address.Advertised.Host}}"
                  public-port = {{address.Advertised.Port}}
                  dns-use-ipv6 = {{(IPAddress.Parse(address.Bound.Host).GetAddressBytes().Length > 4 ? "on" : "off")}}
                }
                """
            )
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
        return ActorSystem.Create(Name, ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), tls));
    }

    public static Address AddressOf(Endpoint node) => new("akka.ssl.tcp", Name, node.UriHost, node.Port);

    /// <summary>Ends a system without waiting for peers that may be gone.</summary>
    public static Task StopAsync(ActorSystem system) => Task.WhenAny(system.Terminate(), Task.Delay(TimeSpan.FromSeconds(5)));
}
