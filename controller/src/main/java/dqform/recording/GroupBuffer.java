package dqform.recording;

import dqform.tape.Tape;
import dqform.tape.Taped;

/**
 * The open group, as MCAP message records with CDR payloads, in which each number is aligned to its own size. It is a
 * plain array because compiling a method of ByteBuffer allocates that class's string literals on the calling thread.
 */
final class GroupBuffer implements Tape {
    final byte[] bytes;

    private int size;
    private int origin;

    GroupBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    void message(int channel, long sequence, long timeNanos, Taped value) {
        final int at = size;
        bytes[at] = Mcap.MESSAGE;
        put(at + Mcap.CHANNEL_AT, channel, Short.BYTES);
        put(at + Mcap.SEQUENCE_AT, sequence, Integer.BYTES);
        put(at + Mcap.LOG_TIME_AT, timeNanos, Long.BYTES);
        put(at + Mcap.PUBLISH_TIME_AT, timeNanos, Long.BYTES);
        put(at + Mcap.PAYLOAD_AT, Format.CDR_HEADER, Integer.BYTES);
        origin = at + Mcap.PAYLOAD_AT + Integer.BYTES;
        size = origin;
        value.tape(this);
        put(at + Mcap.LENGTH_AT, (long) size - at - Mcap.BODY_AT, Long.BYTES);
    }

    @Override
    public boolean field(String name, boolean value) {
        append(value ? 1 : 0, 1);
        return value;
    }

    @Override
    public int field(String name, int value) {
        append(value, Integer.BYTES);
        return value;
    }

    @Override
    public long field(String name, long value) {
        append(value, Long.BYTES);
        return value;
    }

    @Override
    public double field(String name, double value) {
        append(Double.doubleToRawLongBits(value), Long.BYTES);
        return value;
    }

    @Override
    public <E extends Enum<E>> E field(String name, E value, E[] choices) {
        int index = 0;
        while (choices[index] != value) index++;
        append(index, 1);
        return value;
    }

    @Override
    public void field(String name, double[] values) {
        for (double value : values) field(name, value);
    }

    @Override
    public int field(String name, double[] values, int count) {
        append(count, Integer.BYTES);
        for (int i = 0; i < count; i++) field(name, values[i]);
        return count;
    }

    @Override
    public int field(String name, byte[] values, int count) {
        append(count, Integer.BYTES);
        System.arraycopy(values, 0, bytes, size, count);
        size += count;
        return count;
    }

    private void append(long value, int width) {
        int at = size;
        while (((at - origin) & (width - 1)) != 0) bytes[at++] = 0;
        put(at, value, width);
        size = at + width;
    }

    /** Written out, since the firmware's compiler unrolls no loop and nearly every field comes through here. */
    private void put(int at, long value, int width) {
        final byte[] out = bytes;
        out[at] = (byte) value;
        if (width == 1) return;
        out[at + 1] = (byte) (value >> 8);
        if (width == Short.BYTES) return;
        out[at + 2] = (byte) (value >> 16);
        out[at + 3] = (byte) (value >> 24);
        if (width == Integer.BYTES) return;
        out[at + 4] = (byte) (value >> 32);
        out[at + 5] = (byte) (value >> 40);
        out[at + 6] = (byte) (value >> 48);
        out[at + 7] = (byte) (value >> 56);
    }
}
