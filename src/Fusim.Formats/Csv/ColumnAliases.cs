namespace Fusim.Formats.Csv;

/// <summary>
/// The names that other programs give our columns, best first. An alias is used only if a table lacks our own name. An alias with a dot
/// matches the end of a ROS field path, such as field.pose.pose.position.x.
/// </summary>
internal static class ColumnAliases
{
    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["time"] = ["header.stamp", "timestamp", "stamp", "t", "datetime", "%time"],
        ["arrival"] = ["arrival_time", "receive_time", "log_time", "%time"],
        ["sensor"] = ["sensor_id", "sensor_name"],
        ["id"] = ["track_id", "object_id", "obj_id", "target_id", "tracking_id"],
        ["sensor_track"] = ["track_id", "tracking_id"],
        ["x"] = ["pos_x", "position_x", "x_pos", "east", "easting", "position.x", "translation.x"],
        ["y"] = ["pos_y", "position_y", "y_pos", "north", "northing", "position.y", "translation.y"],
        ["vx"] = ["vel_x", "velocity_x", "x_vel"],
        ["vy"] = ["vel_y", "velocity_y", "y_vel"],
        ["range"] = ["distance"],
        ["bearing"] = ["azimuth", "azimuth_angle"],
        ["range_rate"] = ["doppler", "doppler_velocity", "radial_velocity", "radial_speed"],
        ["yaw"] = ["heading", "yaw_angle"],
        ["speed"] = ["velocity", "twist.linear.x"],
        ["yaw_rate"] = ["heading_rate", "twist.angular.z"],
        ["latitude"] = ["lat", ".latitude"],
        ["longitude"] = ["lon", "lng", "long", ".longitude"],
        ["compass"] = ["compass_heading", "true_heading", "course"],
        ["qx"] = ["quat_x", "orientation.x", "rotation.x"],
        ["qy"] = ["quat_y", "orientation.y", "rotation.y"],
        ["qz"] = ["quat_z", "orientation.z", "rotation.z"],
        ["qw"] = ["quat_w", "orientation.w", "rotation.w"],
    };

    public static string[] Of(string name) => Aliases.GetValueOrDefault(name, []);
}
