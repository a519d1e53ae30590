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
  # The Dock's icon takes only these. macOS matches the last extension alone, so Windvox asks to be no file's default.
  fileAssociations:
    - ext: json
      name: Windvox graph
      role: Editor
      rank: Alternate
    - ext: [obj, stl, ply, 'off', gltf, glb, fbx, 3mf, usd, usda, usdc, usdz, xyz, pts, las, laz, pcd, vdb, nrrd]
      name: Model, scan or volume
      role: Viewer
      rank: Alternate
linux:
  category: Graphics
  # `windvox` is the command line.
  executableName: windvox-desktop
  target: AppImage
appImage:
  # Without this, the menu entry always has --no-sandbox.
  executableArgs: []
