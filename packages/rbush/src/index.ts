export { default } from '@quoin/zr-tree/rbush';
