package dqform.station.emulator;

import dqform.station.emulator.Variant.Trait;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Answers the Trinamic Motion Control Language, for a drive and for the gripper that may hang behind it. */
final class Tmcl {
    static final int DRIVE = 0, GRIPPER = 1;
    private static final int ROR = 1, ROL = 2, MST = 3, MVP = 4, SAP = 5, GAP = 6, STAP = 7, RSAP = 8;
    private static final int SGP = 9, GGP = 10, STGP = 11, RSGP = 12, VERSION = 136;
    private static final int HOST = 2, SUCCESS = 100, ABSOLUTE = 0, RELATIVE = 1;
    private static final int TIMEOUT_MS = 90, USER_BANK = 2, USER_VARIABLES = 56, FIRST_FREE = 16, CALIBRATED = 16;

    record Request(int module, int command, int type, int motor, int value) {
        static Request from(ByteBuffer bytes) {
            return new Request(
                    bytes.get(0) & 0xFF,
                    bytes.get(1) & 0xFF,
                    bytes.get(2) & 0xFF,
                    bytes.get(3) & 0xFF,
                    bytes.getInt(4));
        }
    }

    private final Drive drive;
    private final @Nullable Gripper gripper;
    private final Tally tally;
    private final int controllerType;
    private final int firmware;
    private final int[][] userVariables = new int[2][USER_VARIABLES];

    Tmcl(Drive drive, @Nullable Gripper gripper, Variant variant, Tally tally) {
        this.drive = drive;
        this.gripper = gripper;
        this.tally = tally;
        controllerType = drive.axis.controllerType(variant);
        firmware = variant.has(Trait.FIRMWARE_200) ? 200 : 148;
        if (variant.has(Trait.HOMED) && drive.axis != Axis.WHEEL) {
            for (int[] variables : userVariables) variables[CALIBRATED] = 1;
        }
    }

    void restart() {
        for (int[] variables : userVariables) Arrays.fill(variables, 0);
        if (gripper != null) gripper.restart();
    }

    /** The eight bytes of the reply, or none if no module has that address. */
    OptionalLong answer(Request request) {
        final Gripper addressed = request.module() == GRIPPER && drive.isPowered() ? gripper : null;
        if (addressed == null && request.module() != DRIVE) return OptionalLong.empty();
        if (request.command() == VERSION && request.type() == 0) {
            final String text = addressed == null ? versionText() : "KR842V20";
            return OptionalLong.of(
                    ByteBuffer.wrap(text.getBytes(StandardCharsets.US_ASCII)).getLong());
        }
        try {
            final int value =
                    switch (request.command()) {
                        case SGP, GGP -> global(request);
                        case STGP, RSGP -> throw new Refusal(Refusal.NOT_AVAILABLE);
                        default -> addressed == null ? forDrive(request) : forGripper(request, addressed);
                    };
            return reply(request, SUCCESS, value);
        } catch (Refusal refusal) {
            tally.count(Counter.REFUSED_COMMANDS);
            return reply(request, refusal.status, 0);
        }
    }

    private static OptionalLong reply(Request request, int status, int value) {
        final int head = (HOST << 24) | (request.module() << 16) | (status << 8) | request.command();
        return OptionalLong.of(((long) head << 32) | Integer.toUnsignedLong(value));
    }

    /** Always eight characters: a three-digit type leaves room for a dot. */
    private String versionText() {
        final String dot = controllerType < 1000 ? "." : "";
        return controllerType + "V" + firmware / 100 + dot + firmware / 10 % 10 + firmware % 10;
    }

    private int global(Request request) throws Refusal {
        final boolean isTimeout = request.module() == DRIVE && request.motor() == 0 && request.type() == TIMEOUT_MS;
        if (!isTimeout && (request.motor() != USER_BANK || request.type() >= USER_VARIABLES)) {
            throw new Refusal(Refusal.WRONG_TYPE);
        }
        final int[] variables = userVariables[request.module()];
        if (request.command() == GGP) return isTimeout ? drive.timeoutMs : variables[request.type()];
        if (isTimeout || request.type() < FIRST_FREE) throw new Refusal(Refusal.PROTECTED);
        variables[request.type()] = request.value();
        return request.value();
    }

    private int forDrive(Request request) throws Refusal {
        if (request.motor() != 0) throw new Refusal(Refusal.INVALID_VALUE);
        switch (request.command()) {
            case ROR -> drive.command(Drive.VELOCITY, request.value());
            case ROL -> drive.command(Drive.VELOCITY, -request.value());
            case MST -> drive.command(Drive.STOP, 0);
            case MVP -> drive.command(Drive.POSITION, target(request, drive.encoderTicks()));
            case SAP -> drive.set(request.type(), request.value());
            case STAP -> drive.settings.store(request.type());
            case RSAP -> drive.settings.restore(request.type());
            case GAP -> {
                return drive.get(request.type());
            }
            case VERSION -> {
                return (controllerType << 16) | ((firmware / 100) << 8) | (firmware % 100);
            }
            default -> throw new Refusal(Refusal.INVALID_COMMAND);
        }
        return request.value();
    }

    private static int forGripper(Request request, Gripper gripper) throws Refusal {
        final Gripper.Finger finger = gripper.finger(request.motor());
        switch (request.command()) {
            case MST -> finger.set(Gripper.TARGET, finger.get(Gripper.POSITION));
            case MVP -> finger.set(Gripper.TARGET, target(request, finger.get(Gripper.POSITION)));
            case SAP -> finger.set(request.type(), request.value());
            case GAP -> {
                return finger.get(request.type());
            }
            default -> throw new Refusal(Refusal.INVALID_COMMAND);
        }
        return request.value();
    }

    private static int target(Request move, int position) throws Refusal {
        return switch (move.type()) {
            case ABSOLUTE -> move.value();
            case RELATIVE -> position + move.value();
            default -> throw new Refusal(Refusal.WRONG_TYPE);
        };
    }
}
