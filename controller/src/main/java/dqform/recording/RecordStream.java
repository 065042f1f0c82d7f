package dqform.recording;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/** The top-level records of an MCAP file's data section, one at a time. */
final class RecordStream implements Closeable {
    record Entry(byte opcode, ByteBuffer body) {}

    /** Far above any chunk that we write, so that a damaged length cannot exhaust the heap. */
    private static final int MAX_RECORD_BYTES = 16 << 20;

    private final FileChannel file;
    private final CRC32 crc = new CRC32();
    private final InputStream in;
    private long recordAt;
    private long position;
    private boolean ended;
    private boolean cutOff;

    RecordStream(Path path) throws IOException {
        file = FileChannel.open(path);
        in = new CheckedInputStream(new BufferedInputStream(Channels.newInputStream(file), 1 << 16), crc);
    }

    boolean readMagic() throws IOException {
        ByteBuffer magic = read(Long.BYTES);
        return magic != null && magic.getLong() == Mcap.MAGIC;
    }

    /** The offset of the record that was read last. */
    long recordAt() {
        return recordAt;
    }

    boolean cutOff() {
        return cutOff;
    }

    /**
     * Returns null after the last whole record.
     *
     * @throws IllegalArgumentException if the file is damaged
     */
    @Nullable
    Entry next() throws IOException {
        if (ended) return null;
        recordAt = position;
        int crcSoFar = (int) crc.getValue();
        ByteBuffer head = read(Mcap.BODY_AT);
        // A power cut can leave zeros at the end, and no opcode is zero.
        if (head == null || head.get(0) == 0) return endEarly();
        long length = head.getLong(Mcap.LENGTH_AT);
        if (length < 0 || length > MAX_RECORD_BYTES) {
            throw new IllegalArgumentException("a record has an impossible length");
        }
        ByteBuffer body = read((int) length);
        if (body == null) return endEarly();
        if (head.get(0) != Mcap.DATA_END) return new Entry(head.get(0), body);

        ended = true;
        checkCrc(body.getInt(), crcSoFar, "the file");
        return null;
    }

    /** MCAP lets a writer store zero for a checksum that it did not compute. */
    static void checkCrc(int stored, int computed, String subject) {
        if (stored != 0 && stored != computed) {
            throw new IllegalArgumentException(subject + " does not match its checksum");
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private @Nullable Entry endEarly() throws IOException {
        ByteBuffer last = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        file.read(last, file.size() - Long.BYTES);
        if (file.size() > Long.BYTES && last.getLong(0) == Mcap.MAGIC) {
            throw new IllegalArgumentException("its records stop short, although it was closed");
        }
        ended = true;
        cutOff = true;
        return null;
    }

    private @Nullable ByteBuffer read(int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        position += bytes.length;
        return bytes.length < count ? null : ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
