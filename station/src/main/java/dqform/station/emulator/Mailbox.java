package dqform.station.emulator;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The firmware's end of a drive's mailbox: eight bytes of TMCL each way, with no header, one request at a time. */
final class Mailbox {
    private static final long DRIVE_NANOS = 1_500_000, GRIPPER_NANOS = 6_000_000;

    private final SyncManager requests;
    private final SyncManager replies;
    private final ByteBuffer requestBuffer;
    private final ByteBuffer replyBuffer;
    private final Tmcl tmcl;
    private final Deque<Long> unsent = new ArrayDeque<>();
    private Tmcl.@Nullable Request request;
    private long busyNanos;
    private @Nullable Long offered;
    private @Nullable Long lastRead;

    Mailbox(Esc esc, List<Channel> channels, Tmcl tmcl) {
        requests = esc.syncManager(Channel.REQUESTS);
        replies = esc.syncManager(Channel.REPLIES);
        requestBuffer = esc.buffer(channels.get(Channel.REQUESTS)).order(ByteOrder.BIG_ENDIAN);
        replyBuffer = esc.buffer(channels.get(Channel.REPLIES)).order(ByteOrder.BIG_ENDIAN);
        this.tmcl = tmcl;
    }

    void reset() {
        unsent.clear();
        request = null;
        offered = null;
        lastRead = null;
    }

    void step(long nanos) {
        if (offered != null && !replies.isFull()) {
            lastRead = offered;
            offered = null;
        }
        if (replies.takeRepeatRequest() && lastRead != null) {
            // The repeat goes ahead of an unread reply, so a master that asks needlessly gets a stale one.
            if (offered != null) unsent.addFirst(offered);
            unsent.addFirst(lastRead);
            offered = null;
        }
        serve(nanos);
        if (offered == null && !unsent.isEmpty()) {
            offered = unsent.removeFirst();
            replyBuffer.putLong(0, offered);
            replies.setFull(true);
        }
    }

    private void serve(long nanos) {
        if (request == null) {
            if (!unsent.isEmpty() || !requests.isFull()) return;
            request = Tmcl.Request.from(requestBuffer);
            requests.setFull(false);
            busyNanos = request.module() == Tmcl.DRIVE ? DRIVE_NANOS : GRIPPER_NANOS;
        }
        busyNanos -= nanos;
        if (busyNanos > 0) return;
        tmcl.answer(request).ifPresent(unsent::addLast);
        request = null;
    }
}
