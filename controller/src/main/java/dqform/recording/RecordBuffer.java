package dqform.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;

/** Builds MCAP records off the heap. It grows to the largest size that is asked of it, and then stays there. */
final class RecordBuffer {
    private ByteBuffer bytes;
    private int recordAt;

    RecordBuffer(int capacity) {
        bytes = ByteBuffer.allocateDirect(capacity).order(ByteOrder.LITTLE_ENDIAN);
    }

    int size() {
        return bytes.position();
    }

    /** The contents, from zero to the position, until more is appended. */
    ByteBuffer contents() {
        return bytes;
    }

    void clear() {
        bytes.clear();
    }

    RecordBuffer begin(byte opcode) {
        recordAt = size();
        return u8(opcode).u64(0);
    }

    /** Fills in the length of the record that was begun last. */
    RecordBuffer end() {
        bytes.putLong(recordAt + Mcap.LENGTH_AT, (long) size() - recordAt - Mcap.BODY_AT);
        return this;
    }

    RecordBuffer u8(byte value) {
        room(1).put(value);
        return this;
    }

    RecordBuffer u16(int value) {
        room(Short.BYTES).putShort((short) value);
        return this;
    }

    RecordBuffer u32(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    RecordBuffer u64(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    RecordBuffer text(String value) {
        byte[] encoded = value.getBytes(UTF_8);
        return u32(encoded.length).bytes(encoded);
    }

    RecordBuffer bytes(byte[] values) {
        room(values.length).put(values);
        return this;
    }

    /** Appends {@code source} from zero to its position. */
    RecordBuffer bytes(ByteBuffer source) {
        int at = size();
        skip(source.position());
        bytes.put(at, source, 0, source.position());
        return this;
    }

    /** Appends bytes for the caller to fill in. */
    RecordBuffer skip(int count) {
        room(count).position(size() + count);
        return this;
    }

    /** Adds the contents from {@code from} on to a checksum. */
    void digest(int from, CRC32 crc) {
        crc.update(bytes.flip().position(from));
        bytes.limit(bytes.capacity());
    }

    /** Removes and returns the contents. */
    byte[] take() {
        byte[] taken = new byte[size()];
        bytes.get(0, taken).clear();
        return taken;
    }

    private ByteBuffer room(int count) {
        if (bytes.remaining() < count) {
            ByteBuffer larger = ByteBuffer.allocateDirect(Math.max(2 * bytes.capacity(), size() + count));
            bytes = larger.order(ByteOrder.LITTLE_ENDIAN).put(bytes.flip());
        }
        return bytes;
    }
}
