using static System.FormattableString;

namespace Fusim.OpenScenario.Tests;

/// <summary>Pieces of OpenDRIVE. Lanes are 4 m wide, so on a road along x lane -1 lies at y = -2 and lane -2 at y = -6.</summary>
internal static class Streets
{
    /// <summary>
    /// Road 1 runs 100 m along x. Then 2 goes straight on, and 3, which counts the other way, leaves to the left at x = 120.
    /// </summary>
    public static string Junction => File(
        Road("1", 100, inside: "<link><successor elementType='junction' elementId='9'/></link>"),
        Road("12", 40, x: 100, junction: "9", inside: Links("2", "start")),
        Road(
            "13", 10 * Math.PI, "<arc curvature='0.05'/>", x: 100, junction: "9", inside: Links("3", "end"),
            lanes: Section(0, Lane(-1, next: 1))),
        Road("2", 100, x: 140),
        Road("3", 100, x: 120, y: 120, heading: -Math.PI / 2),
        """
        <junction id="9">
          <connection id="0" incomingRoad="1" connectingRoad="13" contactPoint="start"><laneLink from="-1" to="-1"/></connection>
          <connection id="1" incomingRoad="1" connectingRoad="12" contactPoint="start">
            <laneLink from="-1" to="-1"/><laneLink from="-2" to="-2"/>
          </connection>
        </junction>
        """);

    public static string File(params string[] parts) =>
        $"<OpenDRIVE><header revMajor='1' revMinor='7'/>\n{string.Join('\n', parts)}</OpenDRIVE>";

    public static string Road(
        string id, double length, string shape = "<line/>", double x = 0, double y = 0, double heading = 0, string junction = "-1",
        string rule = "RHT", string inside = "", string? lanes = null) => Invariant($"""
        <road id="{id}" length="{length}" junction="{junction}" rule="{rule}">{inside}
          <planView><geometry s="0" x="{x}" y="{y}" hdg="{heading}" length="{length}">{shape}</geometry></planView>
          <lanes>{lanes ?? Section(0, Lane(1), Lane(-1), Lane(-2))}</lanes>
        </road>
        """);

    public static string Section(double s, params string[] lanes) =>
        Invariant($"<laneSection s='{s}'><left>{Side(lanes, false)}</left><right>{Side(lanes, true)}</right></laneSection>\n");

    public static string Lane(int id, int? next = null, string size = "<width sOffset='0' a='4' b='0' c='0' d='0'/>", string marks = "") =>
        Invariant($"<lane id='{id}' type='driving'><link><successor id='{next ?? id}'/></link>{size}{marks}</lane>\n");

    private static string Side(string[] lanes, bool right) =>
        string.Concat(lanes.Where(lane => lane.StartsWith("<lane id='-", StringComparison.Ordinal) == right));

    private static string Links(string next, string contact) =>
        "<link><predecessor elementType='road' elementId='1' contactPoint='end'/>"
        + $"<successor elementType='road' elementId='{next}' contactPoint='{contact}'/></link>";
}
