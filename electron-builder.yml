appId: org.windvox.Windvox
productName: Windvox
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
icon: src/renderer/icon.svg

# The build holds its libraries, and WebGPU comes from Chromium.
files:
  - dist/desktop/**
  - dist/renderer/**
  - dist/wasm/**
  - LICENSE
  - '!node_modules/**'
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping a fuse breaks the signature without which an Apple-silicon app does not start.
  resetAdHocDarwinSignature: true

win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  category: public.app-category.graphics-design
  target:
    - target: dmg
      arch: [arm64, x64]
linux:
  category: Graphics
  # `windvox` is the command line.
  executableName: windvox-desktop
  target: AppImage
