package dqform.ethercat;

import static org.assertj.core.api.Assertions.assertThat;

import dqform.ethercat.Sii.Area;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SiiTest {
    private static final byte[] EEPROM = HexFormat.of()
            .parseHex("00".repeat(0x10) + "86020000" + "70000000" + "00".repeat(0x18)
                    + "0010100080101800" + "00".repeat(0x48) // mailboxes of 16 and 24 bytes
                    + "0a000400" + "02" + "03410a42" + "024344" // strings "A\nB" and "CD"
                    + "29001000" + "0010000026000101" + "8010000022000102" // sync managers
                    + "0011630024000103" + "8011280020000104"
                    + "33001400" + "0016020200000000" + "0070010000200000" + "0070020000040000" // 32 + 4 bits for SM2
                    + "011601ff00000000" + "0070030000400000" // a PDO that no sync manager has
                    + "ffff");

    @Test
    void lengthsComeFromThePdosAndOtherwiseFromTheSyncManagers() {
        Sii sii = new Sii(EEPROM);
        assertThat(sii.name()).isEqualTo("A?B");
        assertThat(sii.vendorId()).isEqualTo(0x286);
        assertThat(sii.requestMailbox()).isEqualTo(new Area(0, 0x1000, 16, 0x26));
        assertThat(sii.replyMailbox()).isEqualTo(new Area(1, 0x1080, 24, 0x22));
        assertThat(sii.outputs()).isEqualTo(new Area(2, 0x1100, 5, 0x24));
        assertThat(sii.inputs()).isEqualTo(new Area(3, 0x1180, 40, 0x20));
    }

    @Test
    void damagedContentIsReadWithoutAnException() {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            byte[] bytes = Arrays.copyOf(EEPROM, 1 + random.nextInt(EEPROM.length));
            for (int i = 0; i < 4; i++) bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            Sii sii = new Sii(bytes);
            assertThat(sii.name()).doesNotContain("\n");
            assertThat(List.of(sii.outputs(), sii.inputs(), sii.requestMailbox(), sii.replyMailbox()))
                    .allMatch(area -> area.length() >= 0);
        }
    }
}
