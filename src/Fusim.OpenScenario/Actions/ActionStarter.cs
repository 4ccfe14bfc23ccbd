using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Parameters;
using Fusim.OpenScenario.Playing;
using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario.Actions;

/// <summary>Carries out the actions that take no time, and starts the others.</summary>
internal static class ActionStarter
{
    /// <summary>The action itself, within the elements that only group actions.</summary>
    public static Node Unwrap(Node action) => action.Name is "Action" or "PrivateAction" or "GlobalAction" or "LongitudinalAction"
        or "LateralAction" or "RoutingAction" or "InfrastructureAction" or "TrafficSignalAction"
        ? Unwrap(action.Choice)
        : action;

    /// <summary>Null for an action that is over at once.</summary>
    public static Activity? StartPrivate(Node node, Entity entity, Play play)
    {
        play.Spend(50, node.Element);
        bool hasSpeed = entity.HasSpeed;
        if (!entity.IsPlaced && node.Name is "LongitudinalDistanceAction" or "SynchronizeAction" or "LaneChangeAction" or "LaneOffsetAction"
            or "LateralDistanceAction" or "AcquirePositionAction")
        {
            throw node.Error($"{entity.Name} has no position yet. Give it a <TeleportAction> in <Init>.");
        }

        switch (node.Name)
        {
            case "SpeedAction":
                return play.Begin(entity, Domain.Longitudinal, () => new SpeedChange(node, entity, play));
            case "SpeedProfileAction":
                return play.Begin(entity, Domain.Longitudinal, () => new SpeedProfile(node, entity, play));
            case "LongitudinalDistanceAction":
                return play.Begin(entity, Domain.Longitudinal, () => new DistanceKeeping(node, entity, play));
            case "SynchronizeAction":
                return play.Begin(entity, Domain.Longitudinal, () => new Synchronisation(node, entity, play, hasSpeed));
            case "LaneChangeAction":
                return play.Begin(entity, Domain.Lateral, () => LateralShift.ChangeLane(node, entity, play));
            case "LaneOffsetAction":
                return play.Begin(entity, Domain.Lateral, () => LateralShift.Offset(node, entity, play));
            case "LateralDistanceAction":
                return play.Begin(entity, Domain.Lateral, () => new DistanceKeeping(node, entity, play));
            case "FollowTrajectoryAction":
                return TrajectoryFollowing.Start(node, entity, play);
            case "TeleportAction":
                Teleport(node, entity, play);
                break;
            case "AssignRouteAction":
                AssignRoute(node, entity, play);
                break;
            case "AcquirePositionAction":
                var here = entity.NeedRoad(node);
                int facing = here.Facing(entity.Heading);
                play.Spend(50.0 * play.Roads.Roads.Count(), node.Element);
                Follow(new Route([(here, facing), play.Positions.Waypoint(node.Need("Position"))], false, node.Element), entity, play);
                break;
            case "VisibilityAction":
                entity.IsHidden = !node.Flag("sensors");
                if (entity.IsHidden)
                    play.Warn(node.Element, $"{entity.Name} is left out of the truth too while it is hidden from sensors.");
                break;
        }

        return null;
    }

    public static void RunGlobal(Node node, Play play)
    {
        play.Spend(50, node.Element);
        switch (node.Name)
        {
            case "EnvironmentAction":
                play.WeatherState.Apply(play.Catalogs.Resolve(node.Choice, "Environment"), play);
                break;
            case "EntityAction":
                var entity = play.Entities.One(node);
                if (node.Choice.Name == "AddEntityAction")
                    Teleport(node.Choice, entity, play);
                else
                    play.Interrupt(entity, Domain.Both);
                entity.IsPresent = node.Choice.Name == "AddEntityAction";
                break;
            case "VariableAction":
                string variable = node.Text("variableRef");
                play.Variables.Set(variable, Changed(play.Variables.Get(variable, node), node.Choice), node);
                break;
            case "ParameterAction":
                string parameter = Scope.Bare(node.Element.Text("parameterRef"));
                node.Scope.Set(parameter, Changed(node.Scope.Get(parameter, node.Element), node.Choice), node.Element);
                break;
            case "TrafficSignalStateAction":
                play.Signals[node.Text("name")] = node.Text("state");
                break;
        }
    }

    private static void Teleport(Node node, Entity entity, Play play)
    {
        var location = play.Positions.Find(node.Need("Position"));
        play.Interrupt(entity, Domain.Lateral);
        entity.Place(location);
    }

    private static void AssignRoute(Node node, Entity entity, Play play)
    {
        var route = play.Positions.Route(node.Choice);
        if (!entity.IsPlaced)
            Teleport(play.Catalogs.Resolve(node.Choice, "Route").Need("Waypoint"), entity, play);
        Follow(route, entity, play);
        if (entity.OnRoad is { } here && !route.Legs.Any(leg => leg.Road == here.Road))
            play.Warn(node.Element, $"{entity.Name} is not on this route. It follows it only if it comes to one of its roads.");
    }

    /// <summary>
    /// A route takes over from a trajectory, unless both are given at the start: then it holds after the trajectory's end.
    /// </summary>
    private static void Follow(Route route, Entity entity, Play play)
    {
        if (entity.Course is TrajectoryCourse && play.Tick > 0)
            play.Interrupt(entity, Domain.Lateral);
        entity.Follow(route);
    }

    private static string Changed(string value, Node change)
    {
        if (change.Name == "SetAction")
            return change.Text("value");
        var rule = change.Need("Rule").Choice;
        double number = change.Element.ToNumber("the value to modify", value);
        return Values.Of(rule.Name == "AddValue" ? number + rule.Number("value") : number * rule.Number("value"));
    }
}
