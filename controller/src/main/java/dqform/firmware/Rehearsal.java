package dqform.firmware;

import dqform.config.BadInputException;
import dqform.config.RobotFile;
import dqform.control.Inputs;
import dqform.linux.UdpSocket;
import dqform.team.Packet;
import dqform.team.RobotLink;
import dqform.team.TeamKey;
import dqform.vicon.ViconObject;
import dqform.vicon.ViconPacket;
import java.nio.file.Path;

/**
 * Before the loop starts, a spare controller and link play through the {@link Script}, attached to nothing. The JVM
 * loads, links and compiles that code now, and not in the cycle that first needs it.
 */
final class Rehearsal implements Troupe.Post {
    private static final TeamKey KEY = new TeamKey("rehearsal", new byte[TeamKey.SECRET_BYTES]);

    private final Mind mind = new Mind(understudy());
    private final Inputs inputs = mind.inputs;
    private final Packet packet = new Packet(KEY);
    private final RobotLink link = new RobotLink(
            packet, mind.robot.name(), 1, mind.robot.tolerances().neighbourS(), RobotLink.RATE_HZ, inputs);
    private final byte[] viconBytes = new byte[UdpSocket.MAX_BYTES];
    private final ViconPacket viconPacket = new ViconPacket(viconBytes);
    private final ViconObject viconObject = new ViconObject(mind.robot.vicon().object(), 0);

    private Rehearsal() {}

    /** The robot that the script is written for. Any other runs the same code. */
    static RobotFile understudy() {
        try {
            return RobotFile.parse(Script.ROBOT, Path.of("understudy.toml"));
        } catch (BadInputException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns the script, played to its end. */
    static Script run() {
        final Rehearsal rehearsal = new Rehearsal();
        final Script script = new Script(rehearsal.mind, KEY, 1, rehearsal);
        while (script.advance()) {
            rehearsal.turn(script);
        }
        return script;
    }

    private void turn(Script script) {
        inputs.timeS = script.timeS;
        inputs.shutdown = script.isShutDown();
        script.play();
        script.collect(0, inputs.drives);
        mind.controller.step(inputs);

        final int length = link.compose(mind.controller.status);
        System.arraycopy(packet.bytes, 0, script.troupe.packet.bytes, 0, length);
        script.troupe.hear(length, inputs.timeS);
        link.accept(length); // multicast comes back to its sender
    }

    @Override
    public void vicon(byte[] datagram, int length) {
        System.arraycopy(datagram, 0, viconBytes, 0, length);
        if (viconPacket.open(length)) viconObject.find(viconPacket, inputs.timeS, inputs.vicon);
    }

    @Override
    public void team(byte[] datagram, int length) {
        System.arraycopy(datagram, 0, packet.bytes, 0, length);
        link.accept(length);
    }
}
