using Grpc.AspNetCore.HealthChecks;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace Handover.Server.Services;

/// <summary>
/// The gRPC health service. The empty name and each service's own follow every check, such as a cluster's. The name
/// "liveness" follows none, because restarting a node does not bring Redis back.
/// </summary>
internal static class Readiness
{
    private const string Liveness = "liveness";
    private const string ProcessCheck = "process";

    public static void AddTo(IServiceCollection services, params ServiceDescriptor[] served)
    {
        services.AddGrpcHealthChecks(Map).AddCheck(ProcessCheck, () => HealthCheckResult.Healthy());

        // How often those who watch are told.
        services.Configure<HealthCheckPublisherOptions>(publisher => publisher.Period = TimeSpan.FromSeconds(1));

        void Map(GrpcHealthChecksOptions health)
        {
            health.Services.Map(Liveness, check => check.Name == ProcessCheck);
            foreach (var service in served)
            {
                health.Services.Map(service.FullName, _ => true);
            }
        }
    }
}
