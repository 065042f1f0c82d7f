package dqform.station.driver;

import static org.assertj.core.api.Assertions.assertThat;

import dqform.control.Feedback.Stage;
import dqform.control.Feedback.Trouble;
import dqform.control.Grip;
import dqform.station.emulator.DriveFlag;
import dqform.station.emulator.Variant.Trait;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts what the loop's thread allocates in a JVM of its own, so that the first use of every path is included. */
class AllocationTest {
    @Test
    void noExchangeAllocatesFromTheFirstOneThroughEveryFault(@TempDir Path folder) throws Exception {
        assertThat(Jvm.run(List.of(), AllocationTest.class, folder)).containsExactly("allocated_bytes=0");
    }

    public static void main(String[] arguments) throws IOException {
        try (Bench bench = new Bench(Trait.FIRMWARE_200)) {
            bench.connect().home().enable().command.gripper = Grip.OPEN;
            bench.until("open", () -> bench.feedback.gripper == Grip.OPEN);
            bench.rates(2, 0.1, 0.3, -0.01).run(40).rates(Double.NaN).run(0.1).rates(0.1);

            bench.robot.latchTimeout(1);
            bench.untilTrouble(Trouble.WATCHDOG, 1).clearFaults();
            for (DriveFlag flag : DriveFlag.values()) {
                bench.robot.setFlag(9, flag, true);
                bench.run(0.1).command.clearFaults = true;
                bench.run(0.1).robot.setFlag(9, flag, false);
                bench.clearFaults();
            }

            bench.waitNanos = 2_000_000;
            bench.robot.loseFrames(0.1);
            bench.bus.lateShare = 0.1;
            bench.command.gripper = Grip.CLOSED;
            bench.run(1).robot.loseFrames(0);
            bench.bus.lateShare = 0;
            bench.waitNanos = 1_000_000_000;

            bench.robot.setMotorPower(false);
            bench.until("absent", () -> bench.feedback.stage == Stage.ABSENT).run(0.1);
            bench.robot.setMotorPower(true);
            bench.rates().enable().clearFaults().run(0.1).command.enable = false;
            bench.run(0.1).bus.close();
            bench.waitNanos = 2_000_000;
            bench.untilProblem("Nothing listens");
            System.out.println("allocated_bytes=" + bench.allocatedBytes);
        }
    }
}
