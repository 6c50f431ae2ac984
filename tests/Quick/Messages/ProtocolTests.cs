using ExperimentGrid.Messages;
using ExperimentGrid.Messages.Serialization;
using MessagePack;

namespace ExperimentGrid.Tests.Messaging;

public class ProtocolTests
{
    [Fact]
    public void A_worker_that_names_no_protocol_is_not_taken_for_a_current_one()
    {
        var json = $"""[["0.1.0", "{Guid.Empty}", "", "", "", "", 1, 1, true]]""";
        var message = WorkSerializer.Read(MessagePackSerializer.ConvertFromJson(json), nameof(RegisterWorker));
        Assert.Equal(0, Assert.IsType<RegisterWorker>(message).Worker.Protocol);
    }
}
