exports.defineSettings = require('electron-settings-service').defineSettings;
exports.createSettings = require('electron-settings-service/main').createSettings;
exports.z = require('zod').z;
