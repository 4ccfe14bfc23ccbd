using static System.FormattableString;

namespace Fusim.OpenScenario.Tests;

/// <summary>Pieces of OpenSCENARIO.</summary>
internal static class Say
{
    public static string Vehicle(string name, string inside = "") => $"""
        <Vehicle name="{name}" vehicleCategory="car">
          {inside}<BoundingBox><Center x="0" y="0" z="0.7"/><Dimensions length="4" width="2" height="1.4"/></BoundingBox>
        </Vehicle>
        """;

    public static string Car(string name, string inside = "") => $"<ScenarioObject name='{name}'>{Vehicle(name, inside)}</ScenarioObject>";

    public static string Parameter(string name, string value, string type = "double", string inside = "") =>
        $"<ParameterDeclaration name='{name}' parameterType='{type}' value='{value}'>{inside}</ParameterDeclaration>";

    public static string Declare(params string[] each) => $"<ParameterDeclarations>{string.Concat(each)}</ParameterDeclarations>";

    public static string Lane(int lane, double s, string road = "1", string inside = "") =>
        Invariant($"<LanePosition roadId='{road}' laneId='{lane}' s='{s}'>{inside}</LanePosition>");

    public static string World(double x, double y, double? h = null) =>
        Invariant($"<WorldPosition x='{x}' y='{y}' ") + (h is null ? "/>" : Invariant($"h='{h}'/>"));

    public static string Position(string position) => $"<Position>{position}</Position>";

    /// <summary>An action within the elements that group it, from the outermost inwards.</summary>
    public static string Private(string action, params string[] groups) =>
        $"<PrivateAction>{groups.Reverse().Aggregate(action, (inner, group) => $"<{group}>{inner}</{group}>")}</PrivateAction>";

    public static string Teleport(string position) => Private(Position(position), "TeleportAction");

    public static string Dynamics(string shape, string dimension, double value) =>
        Invariant($"dynamicsShape='{shape}' dynamicsDimension='{dimension}' value='{value}'");

    public static string Speed(object speed, string? dynamics = null) =>
        SpeedTo(Invariant($"<AbsoluteTargetSpeed value='{speed}'/>"), dynamics);

    public static string SpeedTo(string target, string? dynamics = null) => Private(
        $"<SpeedActionDynamics {dynamics ?? Dynamics("step", "time", 0)}/><SpeedActionTarget>{target}</SpeedActionTarget>",
        "LongitudinalAction", "SpeedAction");

    public static string ChangeLane(string target, string dynamics) => Private(
        $"<LaneChangeActionDynamics {dynamics}/><LaneChangeTarget>{target}</LaneChangeTarget>", "LateralAction", "LaneChangeAction");

    public static string Follow(string shape, string timing = "<None/>", string closed = "false") => Private(
        $"<TrajectoryRef><Trajectory name='t' closed='{closed}'><Shape>{shape}</Shape></Trajectory></TrajectoryRef>"
        + $"<TimeReference>{timing}</TimeReference><TrajectoryFollowingMode followingMode='position'/>",
        "RoutingAction", "FollowTrajectoryAction");

    public static string Route(params string[] positions) => "<Route name='r' closed='false'>"
        + string.Concat(positions.Select(one => $"<Waypoint routeStrategy='shortest'>{Position(one)}</Waypoint>")) + "</Route>";

    public static string Event(string action, string? condition = null, string name = "event", string attributes = "priority='parallel'") =>
        $"<Event name='{name}' {attributes}><Action name='{name}'>{action}</Action>"
        + (condition is null ? "" : $"<StartTrigger><ConditionGroup>{condition}</ConditionGroup></StartTrigger>") + "</Event>";

    public static string ByValue(string test, string edge = "none", double delay = 0) =>
        Invariant($"<Condition name='c' conditionEdge='{edge}' delay='{delay}'><ByValueCondition>{test}</ByValueCondition></Condition>");

    public static string At(double time, string edge = "none", double delay = 0, string rule = "greaterOrEqual") =>
        ByValue(Invariant($"<SimulationTimeCondition rule='{rule}' value='{time}'/>"), edge, delay);

    public static string InState(string state, string name = "event", string type = "event") =>
        ByValue($"<StoryboardElementStateCondition storyboardElementType='{type}' storyboardElementRef='{name}' state='{state}'/>");

    public static string ByEntity(string test, string entity = "Ego") => $"""
        <Condition name="c" conditionEdge="none" delay="0"><ByEntityCondition>
          <TriggeringEntities triggeringEntitiesRule="any"><EntityRef entityRef="{entity}"/></TriggeringEntities>
          <EntityCondition>{test}</EntityCondition>
        </ByEntityCondition></Condition>
        """;
}
