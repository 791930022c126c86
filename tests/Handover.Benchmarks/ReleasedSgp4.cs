using System.Linq.Expressions;
using System.Runtime.Loader;
using System.Text.Json;
using Handover.Core.Orbits.Sgp4;

namespace Handover.Benchmarks;

/// <summary>SGP4 as another build of Core has it, loaded beside this one so that both are timed in the same run.</summary>
internal static class ReleasedSgp4
{
    /// <summary>Locates each orbit at each time. Null, with a line that says why, if no build is named.</summary>
    public static Action? Round(Sgp4Orbit[] orbits, double[] times)
    {
        if (ReleaseBuild.Find() is not { } folder)
        {
            return null;
        }

        var core = new AssemblyLoadContext("release").LoadFromAssemblyPath(Path.Combine(folder, "Handover.Core.dll"));
        var orbitType = core.GetType(typeof(Sgp4Orbit).FullName!, throwOnError: true)!;
        var elementsType = core.GetType(typeof(MeanElements).FullName!, throwOnError: true)!;
        var released = orbits
            .Select(orbit => JsonSerializer.Deserialize(JsonSerializer.Serialize(orbit.Elements), elementsType))
            .Select(elements => Activator.CreateInstance(orbitType, elements)!)
            .ToArray();
        var locate = Locator(orbitType);
        return () =>
        {
            foreach (var orbit in released)
            {
                foreach (var time in times)
                {
                    locate(orbit, time);
                }
            }
        };
    }

    // (orbit, time) => ((Sgp4Orbit)orbit).Locate(time, out _), in the other build's types.
    private static Action<object, double> Locator(Type orbitType)
    {
        var method = orbitType.GetMethod(nameof(Sgp4Orbit.Locate))!;
        var orbit = Expression.Parameter(typeof(object));
        var time = Expression.Parameter(typeof(double));
        var km = Expression.Variable(method.GetParameters()[1].ParameterType.GetElementType()!);
        var call = Expression.Call(Expression.Convert(orbit, orbitType), method, time, km);
        return Expression.Lambda<Action<object, double>>(Expression.Block([km], call), orbit, time).Compile();
    }
}
