package dqform.firmware;

import dqform.config.BadInputException;
import dqform.config.RobotFile;
import dqform.linux.RealTime;
import dqform.linux.Ticker;
import dqform.team.RobotLink;
import dqform.team.TeamKey;
import dqform.team.TeamSocket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/**
 * The whole firmware on a bus, with a {@link Restraint} before the drives. A {@link Troupe} on loopback arms it and keeps
 * its control law busy, under a key made for the occasion, so no real team can hear it or be heard.
 */
public final class TimingRun implements Troupe.Post, AutoCloseable {
    /**
     * What was measured, from the cycle in which the robot armed.
     *
     * @param runningCycles those in which the control law ran
     * @param histograms in nanoseconds, by name
     */
    public record Result(
            Summary firmware,
            boolean realTime,
            long runningCycles,
            long lostFrames,
            Spread viconToBusUs,
            Map<String, Histogram> histograms) {}

    /** Vicon's 100 Hz, a little off so that its datagrams come at every phase of the loop. */
    private static final long FRAME_NANOS = 10_037_000;

    private static final double FIND_BUS_S = 15;

    private final Stopwatch stopwatch;
    private final Firmware firmware;
    private final Restraint restraint;
    private final Troupe troupe;
    private final TeamSocket team;
    private final DatagramChannel cameras;
    private final ByteBuffer frame = ByteBuffer.allocateDirect(1024);

    /** The recording goes to {@code folder}. */
    public TimingRun(RobotFile given, String bus, int rateHz, int neighbours, double seconds, Path folder)
            throws BadInputException, IOException {
        final RobotFile robot = onLoopback(given, bus, rateHz, folder);
        final TeamKey key = TeamKey.generate("timing");
        final Mind mind = new Mind(robot);
        final Dummy body = new Dummy(robot.model().readyRad());
        stopwatch = new Stopwatch(1_000_000_000L / rateHz);
        restraint = new Restraint(mind, body, stopwatch, seconds);
        firmware = new Firmware(mind, key, stopwatch, restraint::before);
        troupe = new Troupe(robot, key, neighbours, body, this);
        team = new TeamSocket(robot.team());
        cameras = DatagramChannel.open()
                .connect(new InetSocketAddress(
                        robot.vicon().address(), robot.vicon().port()));
    }

    static RobotFile onLoopback(RobotFile robot, String bus, int rateHz, Path folder)
            throws BadInputException, IOException {
        final Map<String, Object> top =
                new LinkedHashMap<>(Toml.parse(robot.text()).toMap());
        final Map<String, Object> ethercat =
                new LinkedHashMap<>(top.get("ethercat") instanceof TomlTable table ? table.toMap() : Map.of());
        ethercat.put("interface", bus);
        top.put("rate_hz", rateHz);
        top.put("ethercat", ethercat);
        top.put("vicon", Map.of("object", "dummy", "address", "127.0.0.1", "port", freePort()));
        top.put("team", Map.of("interface", "lo", "port", freePort()));
        top.put("board", Map.of("device", ""));
        top.put("recorder", Map.of("directory", folder.toAbsolutePath().toString(), "cap_mb", 100));
        return RobotFile.parse(Toml.toToml(top), Path.of("timing"));
    }

    static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** If it is cancelled, the result is of the cycles so far. */
    public Result run(BooleanSupplier cancelled) throws IOException {
        final CompletableFuture<Void> performance =
                CompletableFuture.runAsync(() -> perform(cancelled), task -> new Thread(task, "troupe").start());
        final Summary summary;
        try {
            summary = firmware.run();
        } finally {
            restraint.over = true;
        }
        performance.join();
        if (!restraint.begun) throw new IOException(("The test did not begin. " + firmware.busProblem()).strip());

        final Map<String, Histogram> histograms = new LinkedHashMap<>();
        histograms.put("wake", stopwatch.wake);
        histograms.put("bus", stopwatch.bus);
        histograms.put("compute", stopwatch.compute);
        histograms.put("cycle", stopwatch.cycle);
        histograms.put("vicon_to_bus", restraint.reaction);
        return new Result(
                summary,
                firmware.isRealTime(),
                restraint.runningCycles,
                restraint.lostFrames,
                Spread.of(restraint.reaction),
                histograms);
    }

    /** Each member of the troupe speaks at its usual rate. */
    private void perform(BooleanSupplier cancelled) {
        try {
            while (stopwatch.cycles() == 0 && !restraint.over) {
                LockSupport.parkNanos(FRAME_NANOS);
            }
            RealTime.raisePriority(Loop.PRIORITY - 1); // so that a busy machine cannot silence the team
            final Ticker ticker = new Ticker(FRAME_NANOS);
            final long startNanos = System.nanoTime(),
                    framesPerPacket = Math.round(1e9 / RobotLink.RATE_HZ / FRAME_NANOS);
            for (long tick = 0; !restraint.over && !cancelled.getAsBoolean(); tick++) {
                ticker.await();
                final double nowS = (System.nanoTime() - startNanos) / 1e9;
                if (!restraint.begun && nowS > FIND_BUS_S) break;
                troupe.film(0);
                for (int length; (length = team.receive(troupe.packet.bytes)) >= 0; ) {
                    troupe.hear(length, nowS);
                }
                if (tick % framesPerPacket == 0) troupe.sway(nowS);
            }
        } finally {
            firmware.shutDown();
        }
    }

    @Override
    public void vicon(byte[] datagram, int length) {
        frame.clear().put(datagram, 0, length).flip();
        if (restraint.filmedNanos == 0) restraint.filmedNanos = System.nanoTime();
        try {
            cameras.write(frame);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void team(byte[] datagram, int length) {
        team.send(datagram, length);
    }

    @Override
    public void close() throws IOException {
        firmware.close();
        team.close();
        cameras.close();
    }
}
