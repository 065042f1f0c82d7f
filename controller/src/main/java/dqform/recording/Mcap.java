package dqform.recording;

/** The numbers of the MCAP format (mcap.dev/spec). Everything in it is little-endian. */
final class Mcap {
    /** The bytes 0x89 "MCAP0" CR LF, which begin and end a file. */
    static final long MAGIC = 0x0A0D_3050_4143_4D89L;

    static final byte HEADER = 0x01, FOOTER = 0x02, SCHEMA = 0x03, CHANNEL = 0x04, MESSAGE = 0x05, CHUNK = 0x06;
    static final byte MESSAGE_INDEX = 0x07, CHUNK_INDEX = 0x08, STATISTICS = 0x0B, METADATA = 0x0C;
    static final byte METADATA_INDEX = 0x0D, SUMMARY_OFFSET = 0x0E, DATA_END = 0x0F;

    /** A record is an opcode, the length of its body, and the body. */
    static final int LENGTH_AT = 1, BODY_AT = 9;

    /** Offsets in a message record. */
    static final int CHANNEL_AT = 9, SEQUENCE_AT = 11, LOG_TIME_AT = 15, PUBLISH_TIME_AT = 23, PAYLOAD_AT = 31;

    private Mcap() {}
}
