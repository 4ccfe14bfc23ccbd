using Fusim.OpenScenario.Parameters;
using Fusim.OpenScenario.Playing;
using Fusim.OpenScenario.Storyboards;

namespace Fusim.OpenScenario.Conditions;

/// <summary>The conditions on time, values and the storyboard's own states.</summary>
internal static class ValueConditions
{
    public static Func<bool> Read(Node node, Play play, Func<Node, StoryElement> find) => node.Name switch
    {
        "SimulationTimeCondition" => OnTime(node, play),
        "StoryboardElementStateCondition" => OnState(find(node), node.Option<ElementState>("state"), play),
        "TrafficSignalCondition" => OnSignal(node, play),
        "VariableCondition" => OnValue(node, node.Text("variableRef"), name => play.Variables.Get(name, node)),
        _ => OnValue(node, Scope.Bare(node.Element.Text("parameterRef")), name => node.Scope.Get(name, node.Element)),
    };

    private static Func<bool> OnTime(Node node, Play play)
    {
        // Equality is met at the nearest step, or it would never be between two.
        var (rule, value) = (node.Option<Rule>("rule"), node.Number("value"));
        double time = rule is Rule.EqualTo or Rule.NotEqualTo ? Math.Round(value * Play.StepsPerSecond) / Play.StepsPerSecond : value;
        play.Expect(time);
        return () => rule.Holds(play.Time, time);
    }

    private static Func<bool> OnValue(Node node, string name, Func<string, string> get)
    {
        var (rule, value, last) = (node.Option<Rule>("rule"), node.Text("value"), get(name));
        bool holds = rule.Holds(last, value);
        return () => get(name) is var now && now == last ? holds : holds = rule.Holds(last = now, value);
    }

    private static Func<bool> OnSignal(Node node, Play play)
    {
        var (name, state) = (node.Text("name"), node.Text("state"));
        return play.HasSignalControllers
            ? throw node.NotPlayed("a condition on a signal that a <TrafficSignalController> may switch")
            : () => play.Signals.GetValueOrDefault(name) == state;
    }

    /// <summary>
    /// A transition makes the condition true once: in the step in which it happens or, if it happens after the condition was tested, in the
    /// next.
    /// </summary>
    private static Func<bool> OnState(StoryElement element, ElementState state, Play play)
    {
        if (state >= ElementState.StandbyState)
            return () => element.State == state;
        int seen = 0;
        return () =>
        {
            var (count, tick) = element.Made(state);
            (bool isNew, seen) = (count > seen, count);
            return isNew && tick >= play.Tick - 1;
        };
    }
}
