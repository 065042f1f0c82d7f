package dqform.vicon;

import static java.nio.charset.StandardCharsets.UTF_8;

import dqform.control.Heard;
import dqform.control.Sighting;

/** Follows one object through the stream, and takes each of its frames once. */
public final class ViconObject {
    /**
     * A frame number a little behind the newest is a datagram that was overtaken. One that is far behind, or that goes
     * on being behind, means that Tracker has restarted its count.
     */
    private static final int OVERTAKEN_FRAMES = 1000;

    private static final double OVERTAKEN_S = 0.1;

    private final byte[] name;
    private final double latencyS;
    private int frame;

    /** The latency is how long a pose usually takes from the cameras to here. */
    public ViconObject(String name, double latencyS) {
        this.name = name.getBytes(UTF_8);
        this.latencyS = latencyS;
    }

    /** Looks through the rest of an open packet. */
    public void find(ViconPacket packet, double nowS, Heard<Sighting> out) {
        while (packet.next()) {
            if (packet.isNamed(name)) take(packet, nowS, out);
        }
    }

    /** Takes the packet's current object as this one. Returns whether that gave a new pose. */
    public boolean take(ViconPacket packet, double nowS, Heard<Sighting> out) {
        final int ahead = packet.frame() - frame; // right across the counter's wrap too
        final boolean repeated = ahead == 0 && out.receivedS != Heard.NEVER_S;
        final boolean overtaken = ahead < 0 && ahead > -OVERTAKEN_FRAMES && nowS - out.receivedS < OVERTAKEN_S;
        if (repeated || overtaken || !packet.isVisible()) return false;
        frame = packet.frame();
        packet.pose(out.message.worldFromMarker);
        out.receivedS = nowS;
        out.sentS = nowS - latencyS;
        return true;
    }
}
