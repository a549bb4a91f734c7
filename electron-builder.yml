# For `npm run package`, which first bundles the demo into demo/dist.
appId: org.example.settings-demo-notes
directories:
  app: demo/dist
  output: release
# Everything is bundled, so the app has no dependencies to copy or rebuild.
files:
  - "**/*"
  - "!node_modules"
npmRebuild: false
publish: null

linux:
  target: [AppImage, tar.gz]
  category: Utility
win:
  target: [nsis, portable]
mac:
  target: [dmg, zip]
  category: public.app-category.productivity
