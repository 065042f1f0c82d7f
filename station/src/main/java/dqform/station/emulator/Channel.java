package dqform.station.emulator;

import dqform.station.emulator.Variant.Trait;
import java.util.List;

/** A sync manager's settings, as a drive's SII gives them and as its firmware demands them. */
record Channel(int address, int bytes, int control) {
    static final int REQUESTS = 0, REPLIES = 1, OUTPUTS = 2, INPUTS = 3;

    /** Sync managers 0 to 3 of a drive. */
    static List<Channel> ofDrive(Variant variant) {
        final boolean other = variant.has(Trait.OTHER_LAYOUT);
        return List.of(
                other ? new Channel(0x1800, 32, 0x26) : new Channel(0x1000, 16, 0x26),
                other ? new Channel(0x1880, 24, 0x22) : new Channel(0x1080, 16, 0x22),
                other ? new Channel(0x1000, 12, 0x24) : new Channel(0x1100, 40, 0x24),
                other ? new Channel(0x1400, 20, 0x20) : new Channel(0x1180, 40, 0x20));
    }
}
