import type { Part } from '../schema/parts.js';

/** The static builds that imageio-ffmpeg repackages. Each publisher's archive holds the same file as the wheel. */
export const FFMPEG: Part = {
  name: 'ffmpeg',
  version: '9.0',
  fileName: 'ffmpeg',
  setting: 'FFMPEG_PATH',
  program: { versionFlag: '-version', versionPattern: /^ffmpeg version n?(\d+(?:\.\d+)+)/, minimumVersion: '7.0' },
  builds: {
    'linux-x64': {
      sha256: '0d709a0bed1a43f24cd2c420878c63afea4580671b6949ad19ed124572f3bc3d',
      bytes: 172_692_552,
      wheel: {
        fileName: 'imageio_ffmpeg-0.8.2-py3-none-manylinux_2_28_x86_64.whl',
        sha256: '4749aa8d7c46c0c194373e97d0dba0b8cee66cd1c4fcea84a91ac37d46f79dc1',
        bytes: 67_998_765,
        member: 'imageio_ffmpeg/binaries/ffmpeg-linux-x86_64-v9.0.2',
      },
      publisher: {
        url: 'https://github.com/BtbN/FFmpeg-Builds/releases/download/autobuild-2026-09-30-13-08/ffmpeg-n9.0.2-17-g2a571b6068-linux64-gpl-9.0.tar.xz',
        archive: {
          sha256: '68ee646831adaae2495618346f3bba94ff207ff83bbd34d643e7004730d66269',
          member: 'ffmpeg-n9.0.2-17-g2a571b6068-linux64-gpl-9.0/bin/ffmpeg',
        },
      },
    },
    'linux-arm64': {
      sha256: '0b0b5ac30495b4e07ce1321b8d58200f901f57782884a8b6b264c7528c2c9e77',
      bytes: 130_865_896,
      wheel: {
        fileName: 'imageio_ffmpeg-0.8.2-py3-none-manylinux_2_28_aarch64.whl',
        sha256: 'adc2265a001ea60b92b11898c01e47a4d1f3ff8443d7d5992c8e907dbfe8da92',
        bytes: 60_956_994,
        member: 'imageio_ffmpeg/binaries/ffmpeg-linux-aarch64-v9.0.2',
      },
      publisher: {
        url: 'https://github.com/BtbN/FFmpeg-Builds/releases/download/autobuild-2026-09-30-13-08/ffmpeg-n9.0.2-17-g2a571b6068-linuxarm64-gpl-9.0.tar.xz',
        archive: {
          sha256: '91afcd7695d4bbbb9e0057aa10baaf9875ec4e1a97303f9059ec971336a2ab46',
          member: 'ffmpeg-n9.0.2-17-g2a571b6068-linuxarm64-gpl-9.0/bin/ffmpeg',
        },
      },
    },
    'darwin-x64': {
      sha256: 'a45b462cf91ed89148ae218c4577e30896485d7a6792c3673bcf5f823fa01b63',
      bytes: 80_827_688,
      wheel: {
        fileName: 'imageio_ffmpeg-0.8.2-py3-none-macosx_10_13_x86_64.whl',
        sha256: 'f9cbd6416cf0238f0e94167d91b3326b22d4588eeae1fd788c2e7cac9fc0c7c5',
        bytes: 26_974_745,
        member: 'imageio_ffmpeg/binaries/ffmpeg-macos-x86_64-v9.0.2',
      },
      publisher: {
        url: 'https://evermeet.cx/ffmpeg/ffmpeg-9.0.2.zip',
        archive: { sha256: '4acc0be580f9b2788029eb7bd4d645ff87968911b0a62aeeb3940d42d54558d5', member: 'ffmpeg' },
      },
    },
    'darwin-arm64': {
      sha256: '591260c945d0eef150e3bf82b0ef988bd36a9cecc18ff05d6679617159f0a95e',
      bytes: 52_070_376,
      wheel: {
        fileName: 'imageio_ffmpeg-0.8.2-py3-none-macosx_12_0_arm64.whl',
        sha256: '113f7c0b6ea4bbc67005ddb0d8b63ed27a35b01c13c79ea9c459442f627aa4f3',
        bytes: 22_625_837,
        member: 'imageio_ffmpeg/binaries/ffmpeg-macos-aarch64-v9.0',
      },
      publisher: {
        url: 'https://www.osxexperts.net/ffmpeg9arm.zip',
        archive: { sha256: 'd0c06c5c68ce48af3143b262f7a9118a7c9f67de1e237fcc24ffb14df9c67af9', member: 'ffmpeg' },
      },
    },
    'win32-x64': {
      sha256: '3256173f3f8bffd7df12227c68adf68025edb1832273a9530688a7bb1ed8edec',
      bytes: 105_423_872,
      wheel: {
        fileName: 'imageio_ffmpeg-0.8.2-py3-none-win_amd64.whl',
        sha256: 'c5d528e1daa9c17c71d7a600c31e1a0983ca739a20dd014159b2b7431b0b1ea7',
        bytes: 38_893_844,
        member: 'imageio_ffmpeg/binaries/ffmpeg-win-x86_64-v9.0.2.exe',
      },
      publisher: {
        url: 'https://github.com/GyanD/codexffmpeg/releases/download/9.0.2/ffmpeg-9.0.2-essentials_build.zip',
        archive: {
          sha256: '60f467265b1e312373dbcd92200c2618a74850f98d3d078e94296bb3fa2047ba',
          member: 'ffmpeg-9.0.2-essentials_build/bin/ffmpeg.exe',
        },
      },
    },
    'win32-arm64': {
      sha256: 'a169b9d26b2380be66211022525c9ac16affc923ba05b561024e57c5ed4281f9',
      bytes: 78_507_008,
      wheel: {
        fileName: 'imageio_ffmpeg-0.8.2-py3-none-win_arm64.whl',
        sha256: 'bfff5584740caa1e84375f53d3e7dc2dd12051d5c56e3bc3611c76c6e2300c76',
        bytes: 37_500_044,
        member: 'imageio_ffmpeg/binaries/ffmpeg-win-aarch64-v9.0.1.exe',
      },
      publisher: {
        url: 'https://github.com/BtbN/FFmpeg-Builds/releases/download/autobuild-2026-08-31-13-27/ffmpeg-n9.0.1-11-ge47273f4d9-winarm64-gpl-9.0.zip',
        archive: {
          sha256: '7e6142ae4d04b35123eba48d91bb2c559ef43b49a6b3857f7324bbcf7266d18b',
          member: 'ffmpeg-n9.0.1-11-ge47273f4d9-winarm64-gpl-9.0/bin/ffmpeg.exe',
        },
      },
    },
  },
};
