package dqform.recording;

/** What makes an MCAP file one of our recordings. */
final class Format {
    /** Raise this when an older reader would misunderstand a new file. */
    static final int VERSION = 1;

    static final String METADATA_NAME = "dqform", VERSION_KEY = "recording_format";
    static final String SCHEMA_ENCODING = "ros2msg", MESSAGE_ENCODING = "cdr";
    static final String KEYFRAME_TOPIC = "/keyframe";

    /** A payload begins with the bytes 0 1 0 0, for little-endian CDR. Alignment counts from after them. */
    static final int CDR_HEADER = 0x0000_0100;

    private Format() {}
}
