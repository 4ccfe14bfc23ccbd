namespace Fusim.Formats.Ros.Messages;

/// <summary>The layouts of the types that we read, as from ROS 2 Humble on, for bags that hold no definitions.</summary>
internal static class StandardTypes
{
    private const string Header = "std_msgs/Header header";
    private const string G = "geometry_msgs/";
    private const string Labels = "float32 existence_probability; ObjectClassification[] classification";

    private static readonly Dictionary<string, string> Layouts = new()
    {
        ["builtin_interfaces/Time"] = "int32 sec; uint32 nanosec",
        ["std_msgs/Header"] = "builtin_interfaces/Time stamp; string frame_id",
        ["unique_identifier_msgs/UUID"] = "uint8[16] uuid",
        [$"{G}Point"] = "float64 x; float64 y; float64 z",
        [$"{G}Point32"] = "float32 x; float32 y; float32 z",
        [$"{G}Vector3"] = "float64 x; float64 y; float64 z",
        [$"{G}Quaternion"] = "float64 x; float64 y; float64 z; float64 w",
        [$"{G}Polygon"] = "Point32[] points",
        [$"{G}Pose"] = "Point position; Quaternion orientation",
        [$"{G}Twist"] = "Vector3 linear; Vector3 angular",
        [$"{G}Accel"] = "Vector3 linear; Vector3 angular",
        [$"{G}PoseWithCovariance"] = "Pose pose; float64[36] covariance",
        [$"{G}TwistWithCovariance"] = "Twist twist; float64[36] covariance",
        [$"{G}AccelWithCovariance"] = "Accel accel; float64[36] covariance",
        [$"{G}Transform"] = "Vector3 translation; Quaternion rotation",
        [$"{G}TransformStamped"] = $"{Header}; string child_frame_id; Transform transform",
        ["tf2_msgs/TFMessage"] = $"{G}TransformStamped[] transforms",
        ["nav_msgs/Odometry"] = $"{Header}; string child_frame_id; {G}PoseWithCovariance pose; {G}TwistWithCovariance twist",
        ["sensor_msgs/NavSatStatus"] = "int8 status; uint16 service",
        ["sensor_msgs/NavSatFix"] = $"{Header}; NavSatStatus status; float64 latitude; float64 longitude; float64 altitude; " +
            "float64[9] position_covariance; uint8 position_covariance_type",
        ["sensor_msgs/RegionOfInterest"] = "uint32 x_offset; uint32 y_offset; uint32 height; uint32 width; bool do_rectify",
        ["sensor_msgs/CameraInfo"] = $"{Header}; uint32 height; uint32 width; string distortion_model; float64[] d; float64[9] k; " +
            "float64[9] r; float64[12] p; uint32 binning_x; uint32 binning_y; RegionOfInterest roi",
        ["vision_msgs/ObjectHypothesis"] = "string class_id; float64 score",
        ["vision_msgs/ObjectHypothesisWithPose"] = $"ObjectHypothesis hypothesis; {G}PoseWithCovariance pose",
        ["vision_msgs/Point2D"] = "float64 x; float64 y",
        ["vision_msgs/Pose2D"] = "Point2D position; float64 theta",
        ["vision_msgs/BoundingBox2D"] = "Pose2D center; float64 size_x; float64 size_y",
        ["vision_msgs/BoundingBox3D"] = $"{G}Pose center; {G}Vector3 size",
        ["vision_msgs/Detection2D"] = $"{Header}; ObjectHypothesisWithPose[] results; BoundingBox2D bbox; string id",
        ["vision_msgs/Detection3D"] = $"{Header}; ObjectHypothesisWithPose[] results; BoundingBox3D bbox; string id",
        ["vision_msgs/Detection2DArray"] = $"{Header}; Detection2D[] detections",
        ["vision_msgs/Detection3DArray"] = $"{Header}; Detection3D[] detections",
        ["radar_msgs/RadarReturn"] = "float32 range; float32 azimuth; float32 elevation; float32 doppler_velocity; float32 amplitude",
        ["radar_msgs/RadarScan"] = $"{Header}; RadarReturn[] returns",
        ["radar_msgs/RadarTrack"] = $"unique_identifier_msgs/UUID uuid; {G}Point position; {G}Vector3 velocity; {G}Vector3 acceleration; " +
            $"{G}Vector3 size; uint16 classification; float32[6] position_covariance; float32[6] velocity_covariance; " +
            "float32[6] acceleration_covariance; float32[6] size_covariance",
        ["radar_msgs/RadarTracks"] = $"{Header}; RadarTrack[] tracks",
        ["autoware_perception_msgs/ObjectClassification"] = "uint8 label; float32 probability",
        ["autoware_perception_msgs/Shape"] = $"uint8 type; {G}Polygon footprint; {G}Vector3 dimensions",
        ["autoware_perception_msgs/DetectedObjectKinematics"] = $"{G}PoseWithCovariance pose_with_covariance; " +
            $"bool has_position_covariance; uint8 orientation_availability; {G}TwistWithCovariance twist_with_covariance; " +
            "bool has_twist; bool has_twist_covariance",
        ["autoware_perception_msgs/DetectedObject"] = $"{Labels}; DetectedObjectKinematics kinematics; Shape shape",
        ["autoware_perception_msgs/DetectedObjects"] = $"{Header}; DetectedObject[] objects",
        ["autoware_perception_msgs/TrackedObjectKinematics"] = $"{G}PoseWithCovariance pose_with_covariance; " +
            $"{G}TwistWithCovariance twist_with_covariance; {G}AccelWithCovariance acceleration_with_covariance; " +
            "uint8 orientation_availability; bool is_stationary",
        ["autoware_perception_msgs/TrackedObject"] =
            $"unique_identifier_msgs/UUID object_id; {Labels}; TrackedObjectKinematics kinematics; Shape shape",
        ["autoware_perception_msgs/TrackedObjects"] = $"{Header}; TrackedObject[] objects",
        ["shape_msgs/SolidPrimitive"] = $"uint8 type; float64[] dimensions; {G}Polygon polygon",
        ["derived_object_msgs/Object"] = $"{Header}; uint32 id; uint8 detection_level; bool object_classified; {G}Pose pose; " +
            $"{G}Twist twist; {G}Accel accel; {G}Polygon polygon; shape_msgs/SolidPrimitive shape; uint8 classification; " +
            "uint8 classification_certainty; uint32 classification_age",
        ["derived_object_msgs/ObjectArray"] = $"{Header}; Object[] objects",
    };

    /// <summary>package/Name, with Autoware's package by its present name.</summary>
    public static string Canonical(string type) =>
        MessageType.ShortName(type).Replace("autoware_auto_perception_msgs/", "autoware_perception_msgs/", StringComparison.Ordinal);

    /// <summary>Null for a type that is not among them.</summary>
    public static List<FieldDefinition>? Define(string type) =>
        Layouts.TryGetValue(Canonical(type), out string? layout) ? MsgParser.Parse(type, layout.Replace(';', '\n'))[type] : null;
}
